// Built blocks and paint, one LOD coarser.
#pragma once

#include "streaming/src/blocks/summary_input.hpp"

namespace karst::streaming {

[[nodiscard]] SparseChannel summarise_types(const SummaryInput& input);
[[nodiscard]] SparseChannel summarise_block_colors(const SummaryInput& input);

/// `sheets` are the finer voxels that summarise_upper_bounds() thickens. Their paint goes along.
[[nodiscard]] SparseChannel summarise_materials(const SummaryInput& input, const VoxelBits& sheets);
[[nodiscard]] SparseChannel summarise_colors(const SummaryInput& input, const VoxelBits& sheets);

}  // namespace karst::streaming
