// godot_voxel's graphs and graph functions.
#pragma once

#include "formats/src/godot/importer.hpp"

namespace karst::formats::godot {

[[nodiscard]] Result<Graph> import_graph(Importer& importer, const Resource& generator);
[[nodiscard]] Result<ImportedFunction> import_function(Importer& importer,
                                                       const Resource& function);

}  // namespace karst::formats::godot
