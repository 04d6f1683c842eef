// The edited voxels of a block, and changes to them.
#pragma once

#include <map>
#include <vector>

#include "core/src/channels.hpp"
#include "karst/core/block_request.hpp"
#include "streaming/src/blocks/sparse_channel.hpp"

namespace karst::streaming {

/// The host's bytes, by voxel number. In a patch, empty bytes remove them.
using Attachments = std::map<int, std::string>;

/// Added to a voxel's number, it gives the key of the changes to the instances at home there.
inline constexpr int instance_attachments = block_voxels;
/// The same for the instances that frozen ground keeps.
inline constexpr int kept_attachments = 2 * block_voxels;
/// The same in a world that uses doubles. Their positions are from that voxel.
inline constexpr int relative_kept_attachments = 3 * block_voxels;

/// Immutable and shared. stored_channels.hpp says what it holds at each LOD.
struct EditBlock {
    using Pointer = std::shared_ptr<const EditBlock>;

    std::array<std::shared_ptr<const SparseChannel>, stored::count> channels;  ///< Or null.
    Attachments attachments;                                                   ///< At LOD 0 only.

    [[nodiscard]] std::size_t memory() const;
    [[nodiscard]] bool has_built() const;
};

/// Null stands for a block with no edits.
[[nodiscard]] bool same_voxels(const EditBlock* a, const EditBlock* b);

using KeyedBlocks = std::vector<std::pair<ChunkKey, EditBlock::Pointer>>;

struct BlockPatch {
    std::array<std::unique_ptr<ChannelPatch>, stored::count> channels;  ///< Or null.
    Attachments attachments;
};

/// Of one LOD.
using Patches = std::map<ChunkKey, BlockPatch>;

[[nodiscard]] std::size_t memory_of(const Patches& patches);

/// `block` may be null, and the result is null if nothing is left.
[[nodiscard]] EditBlock::Pointer patched(const EditBlock* block, const BlockPatch& patch,
                                         BlockPatch* undo = nullptr);

/// Their changes to the ground, at the next coarser LOD.
[[nodiscard]] Patches coarsened(const Patches& patches);

/// Takes out of a patch the voxels that a block has edits for.
void spare_edited(const EditBlock& block, BlockPatch& patch);

/// The patch that makes a block from nothing.
[[nodiscard]] BlockPatch as_patch(const EditBlock& block);

}  // namespace karst::streaming
