// Where the readers get their files.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "karst/core/result.hpp"

namespace karst {

/// The operating system's files, or a host's own, such as those in a game's pack:
///
///     const FileSource pack([&](const std::string& path) { return my_pack.read(path); });
///     auto world = load_world(pack, "worlds/hills.json");
///
/// Then no file is read in any other way. Copies share what the function refers to.
class FileSource {
public:
    /// Gives all of a file's bytes. For one that does not exist, the error's code must be
    /// ErrorCode::not_found, and its message need only give the cause.
    ///
    /// A path is UTF-8, has forward slashes, and has "." and ".." resolved as far as they can be.
    /// It starts as the path that the host gave does, so "res://" and the like are kept.
    using Reader = std::function<Result<std::string>(const std::string& path)>;

    FileSource() = default;
    explicit FileSource(Reader reader) : reader_(std::move(reader)) {}

    /// Errors start with the path.
    [[nodiscard]] Result<std::string> read(const std::filesystem::path& path) const;

    /// For a host's files, it has to read the file.
    [[nodiscard]] bool exists(const std::filesystem::path& path) const;

    /// One spelling for each file, so that it is read once and a cycle is seen.
    [[nodiscard]] std::filesystem::path identity_of(const std::filesystem::path& path) const;

    [[nodiscard]] bool is_the_systems() const { return reader_ == nullptr; }

private:
    Reader reader_;
};

}  // namespace karst
