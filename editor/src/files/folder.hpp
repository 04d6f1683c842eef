// The one folder that a draft may read and write.
#pragma once

#include <filesystem>
#include <vector>

#include "karst/core/result.hpp"

namespace karst::editor {

class Folder {
public:
    /// `chosen`; or if that is empty, the Godot project of `file`, or else its own folder.
    [[nodiscard]] static Result<Folder> around(const std::filesystem::path& file,
                                               const std::filesystem::path& chosen);

    [[nodiscard]] const std::filesystem::path& root() const { return root_; }

    /// The path with all links followed. The file need not exist, but fails as not found if it
    /// would be outside. Errors give only the cause.
    [[nodiscard]] Result<std::filesystem::path> locate(const std::filesystem::path& path) const;

    [[nodiscard]] Result<std::string> read(const std::filesystem::path& path) const;

    /// Makes the folders above it, and replaces it in one step.
    [[nodiscard]] Result<> write(const std::filesystem::path& path, std::string_view bytes) const;

    /// The first few thousand files, nearest first, without those that are hidden.
    [[nodiscard]] std::vector<std::filesystem::path> list() const;

    /// From the root, for people.
    [[nodiscard]] std::string name_of(const std::filesystem::path& path) const;

    /// A message with its paths shortened in the same way.
    [[nodiscard]] std::string shorten(std::string message) const;

private:
    explicit Folder(std::filesystem::path root) : root_(std::move(root)) {}

    std::filesystem::path root_;
};

/// Absolute, with the links to its folder followed, but not the file's own.
[[nodiscard]] std::filesystem::path whole_path(const std::filesystem::path& path);

}  // namespace karst::editor
