// Where in a coarse block a sea ends.
#pragma once

#include "karst/mesher/blocky_mesher.hpp"
#include "world/src/world_state.hpp"

namespace karst::terrain {

/// For BlockyChunk::measure_depths. It goes by the generator and the modifiers, so it reads no
/// finer edits. A block that only edits have put there stays full.
[[nodiscard]] Result<> measure_depths(const world::WorldState& world, int lod,
                                      std::span<SurfaceBlock> blocks);

}  // namespace karst::terrain
