// A world as a flat grid of tiles.
#pragma once

#include "karst/formats/world_file.hpp"

namespace karst::formats {

/// For a TileGenerator: its passes, or its one graph. Fails if a pass places structures.
[[nodiscard]] Result<std::vector<Graph>> tile_passes(const World& world);

/// Linear. It is the mean of its block's front, if it has one.
[[nodiscard]] Vec3 tile_color(std::int32_t tile, const World& world);

}  // namespace karst::formats
