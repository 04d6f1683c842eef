// The ids by which a Godot project finds its files, wherever they have been moved.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

namespace karst::formats::godot {

/// Such as "uid://bcdefgh12345a", or empty. A text resource has it in its heading; any other file
/// has it in a .import or a .uid file beside it.
[[nodiscard]] std::string uid_of(const std::filesystem::path& file);

class UidIndex {
public:
    /// Looks through the folders that Godot does: not hidden ones, or those with a .gdignore.
    explicit UidIndex(const std::filesystem::path& project) { add_folder(project); }

    [[nodiscard]] std::optional<std::filesystem::path> find(std::string_view uid) const;

private:
    void add_folder(const std::filesystem::path& folder);

    std::map<std::string, std::filesystem::path, std::less<>> files_;
};

}  // namespace karst::formats::godot
