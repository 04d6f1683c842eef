// Calls to a POSIX system, as results.
#pragma once

#include <cerrno>

#include "core/src/fail.hpp"
#include "core/src/system_errors.hpp"

namespace karst::os {

[[nodiscard]] inline tl::unexpected<Error> failure_from_errno() {
    return system_failure({errno, std::generic_category()});
}

/// Repeats a call that a signal interrupts.
template <class Call>
Result<std::size_t> call_system(const Call& call) {
    return without_exceptions([&]() -> Result<std::size_t> {
        for (;;) {
            if (const auto result = call(); result >= 0) {
                return static_cast<std::size_t>(result);
            }
            if (errno != EINTR) {
                return failure_from_errno();
            }
        }
    });
}

template <class Call>
Result<> check_system(const Call& call) {
    return call_system(call).map([](std::size_t /*result*/) {});
}

}  // namespace karst::os
