// All the edited voxels of a world, in memory or in its store.
//
// Edits are kept in blocks of 16³ voxels, at every LOD. A block never changes: an edit makes a new
// one and puts it in the old one's place. The layer holds every block that is unsaved, and those
// saved ones that were read lately; any other is looked up in the store.
//
// Workers and queries must see the edits of one moment while the host goes on editing. So they read
// through a snapshot. It copies nothing when it is taken. Instead, whenever a block is replaced,
// each living snapshot is handed the old one. A lookup then tries three places in turn: the blocks
// that the snapshot was handed, the layer's own, and the store. So a store needs no versions, and a
// snapshot costs memory by the block, not by the edit.
//
// An edit takes two steps. A draft works out the new blocks, which may fail, and changes nothing.
// Then the layer installs them all at once.
//
// The coarse blocks above an edit are not made at once; see outdated_summaries.hpp. A snapshot
// that needs one works it out from its own finer blocks. If no later edit has reached that block,
// the result becomes the layer's, and else it stays the snapshot's own.
#pragma once

#include <mutex>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "core/src/box_tree.hpp"
#include "core/src/voxel_range.hpp"
#include "karst/streaming/viewer.hpp"
#include "world/src/outdated_summaries.hpp"
#include "world/src/stored_blocks.hpp"

namespace karst::world {

class EditDraft;
class EditLayer;

/// A block as it is kept. Its summaries of some voxels may be out of date.
struct KeptBlock {
    EditBlock::Pointer block;
    VoxelRange outdated;
};

/// The edits at one moment. Thread-safe.
class EditSnapshot {
public:
    /// False if no voxel in the box is edited. It never reads the store.
    [[nodiscard]] bool may_touch(const Box& box) const;

    /// Null if the block has no edits.
    [[nodiscard]] Result<EditBlock::Pointer> block(const ChunkKey& key) const;

    /// The blocks of a LOD that have edits, among those with these indices.
    [[nodiscard]] Result<KeyedBlocks> blocks(const VoxelRange& indices, int lod) const;

    /// The block for each key, null ones too.
    [[nodiscard]] Result<KeyedBlocks> blocks(std::span<const ChunkKey> keys) const;

    /// Without bringing it up to date.
    [[nodiscard]] Result<KeptBlock> kept_block(const ChunkKey& key) const;

private:
    friend class EditLayer;

    std::shared_ptr<EditLayer> layer_;
    std::uint64_t last_edit_ = 0;
    BoxTree<bool> unsaved_space_;
    // The layer's mutex guards these two.
    mutable std::unordered_map<ChunkKey, KeptBlock> replaced_;
    std::optional<Box> replaced_space_;  ///< Holds those of LOD 0 that are not null.
};

/// Thread-safe, but for install(), which one thread at a time may call. The store is never read
/// under its lock. Make it with std::make_shared, since its snapshots keep it alive.
class EditLayer : public std::enable_shared_from_this<EditLayer> {
public:
    struct Stats {
        std::size_t blocks = 0;
        std::size_t unsaved = 0;
        std::size_t bytes = 0;
    };

    /// Without a store, everything stays in memory.
    explicit EditLayer(std::shared_ptr<const Store> store) : store_(std::move(store)) {}

    [[nodiscard]] std::shared_ptr<const EditSnapshot> snapshot();

    /// Makes a draft's blocks the layer's, and returns the snapshot after that. The draft must be
    /// of the edits as they are now. If memory runs out, no voxel has changed.
    std::shared_ptr<const EditSnapshot> install(const EditDraft& draft);

    /// Both steps at once, for patches of LOD 0. Applying the result takes them back.
    [[nodiscard]] Result<Patches> apply(const Patches& patches);

    /// What a commit may have to store. A snapshot of the same moment gives the blocks.
    [[nodiscard]] std::vector<ChunkKey> keys_to_commit() const;

    /// The blocks that differ from the store's, as they are kept. Those that are gone are null.
    [[nodiscard]] KeyedBlocks unsaved() const;

    /// Call when the store has these. A block that has been replaced since stays unsaved.
    void mark_saved(const KeyedBlocks& blocks);

    /// Drops the saved blocks that no chunk of these viewers needs.
    void unload(const LodSettings& settings, std::span<const Viewer> viewers);

    [[nodiscard]] Stats stats() const;

private:
    friend class EditSnapshot;
    using Snapshots = std::vector<std::shared_ptr<EditSnapshot>>;

    [[nodiscard]] Result<KeptBlock> find(const ChunkKey& key, const EditSnapshot& snapshot);
    [[nodiscard]] VoxelRange outdated_voxels(const ChunkKey& key,
                                             const EditSnapshot& snapshot) const;
    /// Keeps what a snapshot has made of an outdated block, and returns the block to use.
    [[nodiscard]] EditBlock::Pointer take_summarised(const ChunkKey& key, const KeptBlock& old,
                                                     EditBlock::Pointer block,
                                                     const EditSnapshot& snapshot);

    // These need the lock.
    [[nodiscard]] std::optional<KeptBlock> find_in_memory(const ChunkKey& key,
                                                          const EditSnapshot& snapshot) const;
    void gather_living_snapshots(Snapshots& living);
    void prepare_to_replace(const ChunkKey& key, const KeptBlock& old, const Snapshots& living);
    void replace(const ChunkKey& key, EditBlock::Pointer block);
    void keep(const ChunkKey& key, EditBlock::Pointer block);
    template <class Test>
    void drop_saved_if(const Test& test);

    const std::shared_ptr<const Store> store_;

    mutable std::mutex mutex_;
    std::unordered_map<ChunkKey, EditBlock::Pointer> blocks_;
    std::unordered_set<ChunkKey> unsaved_;  ///< Each is in `blocks_`.
    BoxTree<bool> unsaved_space_;           ///< Of those at LOD 0.
    OutdatedSummaries outdated_;
    std::uint64_t last_edit_ = 0;  ///< Counts the calls of install().
    std::vector<std::weak_ptr<EditSnapshot>> snapshots_;
    std::size_t bytes_ = 0;
    std::size_t loaded_bytes_ = 0;  ///< Since saved blocks were last dropped.
};

}  // namespace karst::world
