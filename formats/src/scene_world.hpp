// A converted Godot scene as a World.
#pragma once

#include "formats/src/godot/scene/scene_import.hpp"
#include "karst/formats/world_file.hpp"

namespace karst::formats {

/// Its files are read from memory. Errors start with `path`.
[[nodiscard]] Result<World> world_of_scene(const godot::ImportedScene& scene,
                                           const std::filesystem::path& path);

}  // namespace karst::formats
