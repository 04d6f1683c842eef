// What the parts of a scene's conversion to the addon share: the old files, and the new text.
#pragma once

#include "formats/src/godot/port/scene_text.hpp"
#include "formats/src/godot/scene/conversion.hpp"

namespace karst::formats::godot {

/// A property of the new scene, with its value in Godot's syntax.
struct NewProperty {
    std::string name;
    std::string value;
};
using NewProperties = std::vector<NewProperty>;

class Porting {
public:
    Porting(std::filesystem::path target, std::vector<std::string>& warnings)
        : importer_({}, warnings), target_(std::move(target)), warnings_(warnings) {}

    /// Call it once, before all else.
    [[nodiscard]] Result<> open(const std::filesystem::path& scene);

    [[nodiscard]] Importer& importer() { return importer_; }
    [[nodiscard]] Project& project() { return importer_.project(); }
    [[nodiscard]] const File& file() const { return *file_; }
    [[nodiscard]] const SceneTree& tree() const { return tree_; }
    [[nodiscard]] const std::filesystem::path& target() const { return target_; }

    /// The new scene, which starts as the old one.
    [[nodiscard]] SceneText& text() { return text_; }
    /// The part of it that a section of the old scene has become.
    [[nodiscard]] TextSection& edited(const Section& section);
    /// A section of any file, as it was written.
    [[nodiscard]] Result<const TextSection*> original(const File& file, const Section& section);

    /// The section of the old scene that makes or changes a node; null if it has none.
    [[nodiscard]] const Section* section_of(const SceneNode& node) const;
    /// The start of a message about a node.
    [[nodiscard]] std::string place_of(const SceneNode& node) const;

    /// The "res://" path of a file of the old scene's project.
    [[nodiscard]] std::string resource_path(const std::filesystem::path& file) const;
    /// The same for a new file in the target's folder.
    [[nodiscard]] std::string resource_path_beside_target(std::string_view name) const;

    /// Repeats are dropped.
    void warn(std::string_view place, std::string_view message);

private:
    Importer importer_;
    std::filesystem::path target_;
    std::vector<std::string>& warnings_;
    std::set<std::string> warned_;
    const File* file_ = nullptr;
    SceneTree tree_;
    SceneText text_;
    std::map<const File*, SceneText> originals_;
    std::map<const Value*, const Section*> sections_by_properties_;
    std::filesystem::path top_;  ///< The folder that "res://" stands for.
    std::string target_folder_;  ///< As a "res://" path that ends in a slash.
};

}  // namespace karst::formats::godot
