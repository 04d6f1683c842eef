// The bounds on distances, one LOD coarser.
#pragma once

#include "streaming/src/blocks/summary_input.hpp"

namespace karst::streaming {

/// How many finer voxels away a thin sheet still shapes a coarse voxel.
inline constexpr int sheet_reach = 2;

[[nodiscard]] SparseChannel summarise_lower_bounds(const SummaryInput& input);

/// Adds to `sheets` the finer voxels that it thickens.
[[nodiscard]] SparseChannel summarise_upper_bounds(const SummaryInput& input, VoxelBits& sheets);

}  // namespace karst::streaming
