// Whole files, in and out.
#pragma once

#include <filesystem>
#include <functional>
#include <ostream>
#include <string>
#include <string_view>

#include "karst/core/result.hpp"

namespace karst::formats {

/// A path as UTF-8, for messages and documents.
[[nodiscard]] std::string to_text(const std::filesystem::path& path);
[[nodiscard]] std::filesystem::path from_text(std::string_view text);

/// The path that a document in `folder` means by `text`, which may have either kind of slash.
[[nodiscard]] std::filesystem::path resolve_path(const std::filesystem::path& folder,
                                                 std::string_view text);

/// One spelling for each file, so that it is read once and a cycle is seen.
[[nodiscard]] std::filesystem::path identity_of(const std::filesystem::path& path);

/// Such as ".png", in lower case.
[[nodiscard]] std::string extension_of(const std::filesystem::path& path);

/// Errors start with the path.
[[nodiscard]] Result<std::string> read_file(const std::filesystem::path& path);

/// Up to `count` bytes. Empty if it cannot be read.
[[nodiscard]] std::string read_start(const std::filesystem::path& path, std::size_t count);

/// Replaces the file only once all of the new one is written. Errors start with the path.
[[nodiscard]] Result<> write_file(const std::filesystem::path& path,
                                  const std::function<void(std::ostream&)>& write);
[[nodiscard]] Result<> write_file(const std::filesystem::path& path, std::string_view bytes);

/// It may exist already. Errors start with the path.
[[nodiscard]] Result<> make_folder(const std::filesystem::path& path);

}  // namespace karst::formats
