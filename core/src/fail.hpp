// Making and passing on errors.
#pragma once

#include <type_traits>
#include <utility>

#include "core/src/standard_floats.hpp"
#include "core/src/text.hpp"
#include "karst/core/result.hpp"

namespace karst {

/// An error whose message is the parts joined. Name the place, then the fault, then the remedy.
template <class... Parts>
[[nodiscard]] tl::unexpected<Error> fail(ErrorCode code, const Parts&... parts) {
    return tl::unexpected<Error>(Error{concat(parts...), code});
}

/// The same for bad input, which most errors are.
template <class First, class... Parts>
requires(!std::is_same_v<First, ErrorCode>)
    [[nodiscard]] tl::unexpected<Error> fail(const First& first, const Parts&... parts) {
    return fail(ErrorCode::bad_input, first, parts...);
}

/// "place: message". Under hundreds of nested places, only the outer and the inner ones are kept.
[[nodiscard]] std::string placed(std::string_view place, std::string_view message);

/// Puts "place: " before the message if `result` is an error.
template <class T>
[[nodiscard]] Result<T> within(std::string_view place, Result<T> result) {
    if (!result && !place.empty()) {
        return fail(result.error().code, placed(place, result.error().message));
    }
    return result;
}

/// What the exception that is being handled stands for. It works with no memory left, too.
[[nodiscard]] Error current_exception_as_error() noexcept;

/// Runs code that returns a Result but may throw, as a host's may. An exception becomes the error.
template <class Function>
[[nodiscard]] auto without_exceptions(const Function& function) -> decltype(function()) {
    try {
        return function();
    } catch (...) {
        return tl::unexpected(current_exception_as_error());
    }
}

/// Runs the body of a public function: with standard floats, and with no exception let out.
template <class Function>
[[nodiscard]] auto public_call(const Function& function) -> decltype(function()) {
    const StandardFloats standard_floats;
    return without_exceptions(function);
}

}  // namespace karst

#define KARST_JOIN_TOKENS(a, b) a##b
#define KARST_JOIN(a, b) KARST_JOIN_TOKENS(a, b)

/// Returns from the function if the Result is an error.
#define KARST_TRY(...) KARST_TRY_THROUGH(KARST_JOIN(karst_result_, __COUNTER__), __VA_ARGS__)

#define KARST_TRY_THROUGH(result, ...)                          \
    do {                                                        \
        if (auto result = (__VA_ARGS__); !result) {             \
            return ::tl::unexpected(std::move(result.error())); \
        }                                                       \
    } while (false)

/// Like KARST_TRY, and moves the value into `target`, which may be a declaration.
#define KARST_ASSIGN(target, ...) \
    KARST_ASSIGN_THROUGH(KARST_JOIN(karst_result_, __COUNTER__), target, __VA_ARGS__)

#define KARST_ASSIGN_THROUGH(result, target, ...)           \
    auto result = (__VA_ARGS__);                            \
    if (!result) {                                          \
        return ::tl::unexpected(std::move(result.error())); \
    }                                                       \
    target = std::move(*result)
