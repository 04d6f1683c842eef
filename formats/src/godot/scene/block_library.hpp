// The blocks of a VoxelMesherBlocky or a VoxelMesherCubes, as a world file's "blocks".
#pragma once

#include "formats/src/godot/scene/materials.hpp"
#include "graph/src/document/json.hpp"

namespace karst::formats::godot {

/// A model's place in its library is its id. Nothing if the mesher has no library.
[[nodiscard]] Result<std::optional<graph::JsonObject>> convert_blocky_mesher(Conversion& conversion,
                                                                             Materials& materials,
                                                                             Object& mesher,
                                                                             Object& terrain);

/// Each of its 255 colours becomes a block.
[[nodiscard]] graph::JsonObject convert_cubes_mesher(Conversion& conversion, Object& mesher);

}  // namespace karst::formats::godot
