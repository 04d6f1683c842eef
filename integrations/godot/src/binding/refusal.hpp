// How the addon's native code reports failure. It throws, and the method that Godot called turns
// that into an error for the script, so no exception reaches the engine.
#pragma once

#include <limits>

#include "core/src/fail.hpp"
#include "core/src/thrown_error.hpp"

namespace karst::godot {

/// Name the place, then the fault, then the remedy.
template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
    throw ThrownError(Error{concat(parts...), ErrorCode::bad_input});
}

/// The value, or throws the error.
template <class T>
T value_of(Result<T> result) {
    if (!result) {
        throw ThrownError(result.error());
    }
    if constexpr (!std::is_void_v<T>) {
        return std::move(*result);
    }
}

/// A script's 64-bit integer as a narrower one.
template <class T>
[[nodiscard]] T in_range(std::int64_t value, std::string_view what,
                         std::int64_t least = std::numeric_limits<T>::min(),
                         std::int64_t most = std::numeric_limits<T>::max()) {
    if (value < least || value > most) {
        refuse(what, " is ", value, "; use ", least, " to ", most);
    }
    return static_cast<T>(value);
}

}  // namespace karst::godot
