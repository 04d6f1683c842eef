// A scene with the addon's nodes in place of godot_voxel's.
//
// The scene is changed as text, so that all else in it stays as it is. Each of godot_voxel's nodes
// becomes a Node3D with one of the addon's scripts. A terrain's generator, blocks and rules for
// instances go into a world file, which the node names. Then the resources that nothing uses any
// more are removed, and the files that the scene still loads are searched for work that is left.
#pragma once

#include "formats/src/godot/scene/scene_import.hpp"

namespace karst::formats::godot {

struct PortedWorld {
    std::filesystem::path path;
    ImportedScene contents;
};

struct PortedFiles {
    std::string scene;
    std::vector<PortedWorld> worlds;
    std::size_t nodes = 0;  ///< How many were converted.
};

/// It writes nothing. `target` is where the new scene is to stand.
[[nodiscard]] Result<PortedFiles> port_scene(const std::filesystem::path& scene,
                                             const std::filesystem::path& target,
                                             std::vector<std::string>& warnings);

}  // namespace karst::formats::godot
