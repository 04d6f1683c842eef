// How Karst reports failure: no exception crosses its interface.
#pragma once

#include <cstdint>
#include <string>
#include <tl/expected.hpp>

namespace karst {

/// The kind of an error, for a program to act on. Later releases may add more.
enum class ErrorCode : std::uint8_t {
    other = 0,          ///< None of those below: the system or the host's own code failed.
    bad_input = 1,      ///< An argument, or what a person wrote in a file, cannot be used.
    not_found = 2,      ///< A file or a folder does not exist.
    damaged = 3,        ///< Stored bytes are cut short, or are not those that were written.
    locked = 4,         ///< Another writer has the save open.
    disk_full = 5,      ///< Also a quota, or a limit on the size of a file.
    out_of_memory = 6,  ///< The call may succeed once memory has been freed.
    newer_version = 7,  ///< A later release of Karst wrote the file.
};

struct Error {
    /// What went wrong, where, and what to do about it, ready to show to a person.
    std::string message;
    ErrorCode code = ErrorCode::other;
};

/// A value or an Error.
template <class T = void>
using Result = tl::expected<T, Error>;

}  // namespace karst
