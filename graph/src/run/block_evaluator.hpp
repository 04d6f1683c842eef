// Running a program on a block, leaving out what bounds prove needless.
#pragma once

#include "graph/src/run/machine.hpp"
#include "graph/src/run/plane_cache.hpp"
#include "karst/core/block_request.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst::graph {

/// Resets `out` to the block's size and fills it. The cache must serve this program alone.
void evaluate_block(const Program& program, const BlockRequest& block, PlaneCache& cache,
                    VoxelBuffer& out, PreviousPass* previous = nullptr, Timings* timings = nullptr);

}  // namespace karst::graph
