// godot_voxel's built-in generators.
#pragma once

#include "formats/src/godot/importer.hpp"

namespace karst::formats::godot {

[[nodiscard]] Result<Graph> import_builtin(Importer& importer, const Resource& generator);

}  // namespace karst::formats::godot
