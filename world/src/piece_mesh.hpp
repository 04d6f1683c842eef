// One mesh of a buffer of any size, with air all round it.
#pragma once

#include "world/src/world_state.hpp"

namespace karst::world {

/// Smooth or blocky, as the world is. Positions are from the buffer's first voxel.
[[nodiscard]] Result<Mesh> mesh_piece(const WorldState& world, const VoxelBuffer& voxels);

}  // namespace karst::world
