// The materials of a detail texture: four for each brick, and their weights for each texel.
#pragma once

#include "mesher/src/detail/tile_plan.hpp"

namespace karst::mesher {

/// Fills in `materials` and `weights`. `blends` has the true materials at each of the plan's
/// points.
void write_tile_materials(const TilePlan& plan, std::span<const MaterialBlend> blends,
                          DetailTexture& texture);

}  // namespace karst::mesher
