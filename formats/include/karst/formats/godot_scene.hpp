// Converting a Godot scene for good. load_world() reads one as it is.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "karst/core/result.hpp"

namespace karst {

struct ImportedWorld {
    std::size_t nodes = 0;         ///< Of its graph.
    std::size_t saved_blocks = 0;  ///< Of its save.
    std::vector<std::string> warnings;
};

/// Writes a scene's terrain as a world file that needs nothing of the Godot project. For
/// "hills.json", its textures and models go into the folder "hills.files", and its save into
/// "hills.save".
///
/// The scene's path may end in "#" and the name of a terrain. If that has no generator that Karst
/// can run, the rest is still written, and the world is air.
[[nodiscard]] Result<ImportedWorld> import_godot_scene(const std::filesystem::path& scene,
                                                       const std::filesystem::path& target);

struct PortedScene {
    std::size_t nodes = 0;                      ///< How many were godot_voxel's.
    std::vector<std::filesystem::path> worlds;  ///< The world files that were written.
    std::vector<std::string> warnings;  ///< What was left out, and what is still to be changed.
};

/// Writes a copy of a scene (.tscn) that has the nodes of Karst's Godot addon in place of
/// godot_voxel's. All its other lines stay as they are, and no script or other scene is changed.
///
/// Each terrain gets a world file beside the copy: for "level.tscn" and a node "Ground", that is
/// "level.Ground.json". See docs/godot-porting.md.
[[nodiscard]] Result<PortedScene> port_godot_scene(const std::filesystem::path& scene,
                                                   const std::filesystem::path& target);

}  // namespace karst
