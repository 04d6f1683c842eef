// Laying a stored block's voxels over a buffer.
#pragma once

#include "karst/core/simd.hpp"
#include "karst/mesher/block_library.hpp"
#include "streaming/src/blocks/edit_block.hpp"

namespace karst::streaming {

/// A buffer that holds a block of voxels. The stored blocks must be of the same LOD.
struct OverlayTarget {
    const BlockRequest& block;
    VoxelBuffer& voxels;
    SimdLevel simd = SimdLevel::scalar;
    const BlockLibrary* library = nullptr;  ///< Without one, every type counts as an opaque cube.
};

/// The layers are those of stored_channels.hpp. The ground goes first.
void overlay_ground(const ChunkKey& key, const EditBlock& edits, const OverlayTarget& target);
void overlay_built(const ChunkKey& key, const EditBlock& edits, const OverlayTarget& target);

/// Writes the upper bounds themselves over the target's distances.
void overlay_upper_bounds(const ChunkKey& key, const EditBlock& edits, const OverlayTarget& target);

}  // namespace karst::streaming
