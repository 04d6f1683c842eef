// What patches would make of a world's edited blocks.
#pragma once

#include <unordered_map>

#include "world/src/edit_layer.hpp"

namespace karst::world {

/// New blocks on top of a snapshot: those of LOD 0, and the ground of the coarser ones.
/// It changes nothing; see EditLayer::install().
/// A call that returns an error leaves it as it was. After an exception, throw it away.
class EditDraft {
public:
    struct Change {
        EditBlock::Pointer before;  ///< Null stands for a block with no edits.
        EditBlock::Pointer after;
        VoxelRange outdated;  ///< Of both, as in KeptBlock.
    };
    using Changes = std::unordered_map<ChunkKey, Change>;

    /// The snapshot must outlive the draft.
    explicit EditDraft(const EditSnapshot& base) : base_(base) {}

    /// Adds patches of LOD 0, and returns the patches that take them back. It fails if a block
    /// cannot be read, or would grow too large to store.
    [[nodiscard]] Result<Patches> add(const Patches& patches);

    /// Adds the part of the patches that falls on voxels with no edit.
    [[nodiscard]] Result<> add_underneath(const Patches& patches);

    [[nodiscard]] const Changes& changes() const { return changes_; }

    /// The indices of the blocks of LOD 0 whose built voxels change. Some may be listed twice.
    [[nodiscard]] std::span<const Vec3i> built_blocks() const { return built_blocks_; }

private:
    [[nodiscard]] Result<> add_with_coarser_lods(const Patches& patches, Patches* undo);
    [[nodiscard]] Result<Change> change_so_far(const ChunkKey& key) const;

    const EditSnapshot& base_;
    Changes changes_;
    std::vector<Vec3i> built_blocks_;
};

}  // namespace karst::world
