// The operating system's files and folders, by their paths.
//
// Karst uses std::filesystem only to take paths apart and join them. On Windows, its calls to the
// system stop at 260 characters, give up at once on a file that a virus scanner holds, and word
// their errors in a legacy code page. paths_posix.cpp and paths_windows.cpp implement this file.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <string>
#include <vector>

#include "karst/core/result.hpp"

/// Errors give only the cause, such as "No such file or directory".
namespace karst::os {

enum class PathKind : std::uint8_t {
    missing,  ///< Or out of reach.
    file,
    folder,
    other,  ///< A pipe or a device.
};

/// Follows links.
[[nodiscard]] PathKind kind_of(const std::filesystem::path& path);

[[nodiscard]] inline bool exists(const std::filesystem::path& path) {
    return kind_of(path) != PathKind::missing;
}

/// Changes when a file is written. It is 0 for one that is missing.
[[nodiscard]] std::uint64_t stamp_of(const std::filesystem::path& path);

[[nodiscard]] bool is_link(const std::filesystem::path& path);

/// Empty if `path` is.
[[nodiscard]] std::filesystem::path absolute_path(const std::filesystem::path& path);

/// With links followed, as far as the path exists.
[[nodiscard]] std::filesystem::path canonical_path(const std::filesystem::path& path);

/// The spelling to give to a file stream or another library, which then opens it at any length.
[[nodiscard]] std::filesystem::path path_to_open(const std::filesystem::path& path);

/// In binary mode. If it fails, it is null and errno says why.
[[nodiscard]] std::FILE* open_to_read(const std::filesystem::path& path);

/// Names in UTF-8, in no order.
[[nodiscard]] Result<std::vector<std::string>> list_folder(const std::filesystem::path& path);

/// Its parent must exist. It is no error if the folder does too.
[[nodiscard]] Result<> make_folder(const std::filesystem::path& path);

/// A file replaces a file in one step. A folder may take the place of an empty one.
[[nodiscard]] Result<> rename_path(const std::filesystem::path& from,
                                   const std::filesystem::path& to);

/// Lets the same users read and write `to` as may `from`, if that exists and the system allows.
void copy_permissions(const std::filesystem::path& from, const std::filesystem::path& to);

[[nodiscard]] Result<> remove_file(const std::filesystem::path& path);
[[nodiscard]] Result<> remove_empty_folder(const std::filesystem::path& path);

}  // namespace karst::os
