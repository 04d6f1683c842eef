// The operating system's errors as Karst's.
#pragma once

#include <cerrno>
#include <system_error>

#include "core/src/fail.hpp"

namespace karst {

[[nodiscard]] inline ErrorCode code_of(const std::error_code& problem) {
    if (problem == std::errc::no_such_file_or_directory || problem == std::errc::not_a_directory) {
        return ErrorCode::not_found;
    }
    if (problem == std::errc::no_space_on_device || problem == std::errc::file_too_large) {
        return ErrorCode::disk_full;
    }
#ifdef EDQUOT
    if (problem == std::error_condition(EDQUOT, std::generic_category())) {
        return ErrorCode::disk_full;
    }
#endif
    if (problem == std::errc::not_enough_memory) {
        return ErrorCode::out_of_memory;
    }
    if (problem == std::errc::is_a_directory || problem == std::errc::filename_too_long) {
        return ErrorCode::bad_input;
    }
    return ErrorCode::other;
}

/// Only the cause, such as "No space left on device".
[[nodiscard]] inline tl::unexpected<Error> system_failure(const std::error_code& problem) {
    return fail(code_of(problem), problem.message());
}

}  // namespace karst
