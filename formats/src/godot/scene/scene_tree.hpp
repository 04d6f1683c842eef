// The nodes of a scene, with the scenes that it instances or inherits put in.
//
// A [node] section either makes a node of a type, or instances another scene there, or, with
// neither, changes a node that such a scene has made. So a node's properties come in layers, each
// from its own file, and the last layer that sets one counts.
#pragma once

#include "formats/src/godot/project.hpp"
#include "karst/core/transform.hpp"

namespace karst::formats::godot {

/// A path such as "main.tscn#Ground" names one terrain of a scene.
struct SceneAddress {
    std::filesystem::path file;
    std::string node;  ///< A name or a path; empty if none is given.

    [[nodiscard]] static SceneAddress of(const std::filesystem::path& path);
};

struct PropertyLayer {
    const File* file = nullptr;  ///< In which its references are to be looked up.
    const Value* properties = nullptr;
};

struct SceneNode {
    std::string name;
    std::string path;  ///< From the root, which is ".".
    std::string type;  ///< Empty if it is an instance of a scene that cannot be read.
    std::vector<PropertyLayer> layers;  ///< Never empty.

    /// The last that sets the property, or else the first.
    [[nodiscard]] const PropertyLayer& layer_with(std::string_view key) const;
    [[nodiscard]] const Value& operator[](std::string_view key) const {
        return (*layer_with(key).properties)[key];
    }

    [[nodiscard]] std::string parent_path() const;
    [[nodiscard]] Transform local_transform() const;
};

class SceneTree {
public:
    [[nodiscard]] static Result<SceneTree> read(Project& project, const File& file);

    /// Each comes after its parent.
    [[nodiscard]] const std::vector<SceneNode>& nodes() const { return nodes_; }

    /// The terrain with this name or path. With none given, the first that has a generator; if
    /// there are others, a warning names them.
    [[nodiscard]] Result<const SceneNode*> choose_terrain(const std::string& name,
                                                          std::vector<std::string>& warnings) const;

    /// From a node's space to the scene's.
    [[nodiscard]] Transform global_transform(const SceneNode& node) const;

    /// Null if no node has this path.
    [[nodiscard]] const SceneNode* find(const std::string& path) const;

private:
    class Reader;

    std::string file_name_;
    std::vector<SceneNode> nodes_;
    std::unordered_map<std::string, std::size_t> by_path_;
    /// Most scenes have nothing to do with terrain, so this matters only if none is found.
    std::optional<Error> first_unread_scene_;
};

}  // namespace karst::formats::godot
