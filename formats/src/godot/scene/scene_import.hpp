// A scene's terrain, as a world file.
//
// Loading a scene and importing it make the same document. One reads it from memory and the other
// writes it out, so they cannot differ.
#pragma once

#include "formats/src/godot/scene/conversion.hpp"
#include "formats/src/godot/scene/instances.hpp"
#include "graph/src/document/json.hpp"

namespace karst::formats::godot {

struct ImportedScene {
    graph::JsonObject world;  ///< All but "karst", "generator" and "save".
    Graph graph;
    Assets assets;
    std::optional<std::filesystem::path> save;  ///< godot_voxel's: a folder or an SQLite file.
    /// Set if there is no generator that Karst can run, such as a script. The graph is then air.
    std::optional<Error> missing_generator;
    std::vector<InstanceLayer> layers;  ///< They point into the Conversion.
};

/// One terrain of a tree. `terrain` is the node's object, and errors start with `place`.
[[nodiscard]] Result<ImportedScene> convert_terrain(Conversion& conversion, const SceneTree& tree,
                                                    const SceneNode& node, Object& terrain,
                                                    const std::string& place);

[[nodiscard]] bool is_scene(const std::filesystem::path& path);

/// `path` may name a terrain; see SceneAddress. The document's files are in `asset_folder`.
[[nodiscard]] Result<ImportedScene> import_scene(const FileSource& files,
                                                 const std::filesystem::path& path,
                                                 const std::string& asset_folder,
                                                 std::vector<std::string>& warnings);

}  // namespace karst::formats::godot
