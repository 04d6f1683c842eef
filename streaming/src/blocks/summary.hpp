// What the built layer looks like from one LOD farther off.
//
// Taking every other voxel would lose a thin wall, and blow a lone block up to the size of a cell.
// So each voxel of a coarse block is worked out from the finer voxels round it. It depends on
// nothing else, neither on the generator nor on the order of the edits. A part of a block can
// therefore be brought up to date alone, and a save can be checked without its world.
//
// distance_summary.cpp and surface_summary.cpp have the rules.
#pragma once

#include <functional>

#include "streaming/src/blocks/edit_block.hpp"

namespace karst::streaming {

/// A coarse voxel depends on the voxels of the next finer LOD that are at most this far from it.
inline constexpr int summary_reach = 5;

/// The same for the voxels of LOD 0, through all the LODs between.
[[nodiscard]] constexpr int summarised_voxels(int lod) {
    return summary_reach * ((1 << lod) - 1);
}

/// How far from the edited voxels of LOD 0 a summary can make matter. From LOD 2 on, each LOD may
/// thicken a sheet by one voxel of the LOD before.
[[nodiscard]] constexpr int widest_thickening(int lod) {
    return lod < 2 ? 0 : (1 << lod) - 2;
}

/// The voxels of the next coarser LOD that depend on these. Each is counted on its own lattice.
[[nodiscard]] inline VoxelRange dependents_of(const VoxelRange& finer) {
    return {(finer.first - summary_reach + 1) >> 1, (finer.last + summary_reach) >> 1};
}

/// Gives null for a block with no edits.
using BlockSource = std::function<Result<EditBlock::Pointer>(const ChunkKey&)>;

/// A coarse block, with its summaries of some voxels worked out anew. The voxels are counted on the
/// block's lattice. `block` may be null, and the result is null if nothing is left.
[[nodiscard]] Result<EditBlock::Pointer> summarised(const ChunkKey& key, const EditBlock* block,
                                                    const VoxelRange& voxels,
                                                    const BlockSource& finer);

/// All that a coarse block should hold, its ground too.
[[nodiscard]] Result<EditBlock::Pointer> made_from_finer(const ChunkKey& key,
                                                         const BlockSource& finer);

}  // namespace karst::streaming
