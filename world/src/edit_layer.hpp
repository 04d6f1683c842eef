// All the edited voxels of a world, in memory or in its store.
#pragma once

#include <mutex>
#include <unordered_map>
#include <vector>

#include "core/src/box_tree.hpp"
#include "core/src/voxel_range.hpp"
#include "karst/streaming/viewer.hpp"
#include "world/src/stored_blocks.hpp"

namespace karst::world {

class EditLayer;

/// The edits at one moment. Thread-safe.
///
/// It copies nothing. Instead, when a block changes, each living snapshot is handed the block as
/// it was. So a store needs no versions, and a snapshot costs memory by the block, not by the edit.
class EditSnapshot {
public:
    /// False if no voxel in the box is edited. It never reads the store.
    [[nodiscard]] bool may_touch(const Box& box) const;

    /// The blocks of a LOD that have edits, among those with these indices.
    [[nodiscard]] Result<KeyedBlocks> blocks(const VoxelRange& indices, int lod) const;

    [[nodiscard]] EditLayer& layer() const { return *layer_; }

private:
    friend class EditLayer;

    std::shared_ptr<EditLayer> layer_;
    BoxTree<bool> unsaved_space_;
    // The layer's mutex guards these two.
    std::unordered_map<ChunkKey, EditBlock::Pointer> replaced_;
    std::optional<Box> replaced_space_;
};

/// Thread-safe, but for apply(), which one thread at a time may call. The store is never read under
/// its lock.
class EditLayer : public std::enable_shared_from_this<EditLayer> {
public:
    struct Unsaved {
        KeyedBlocks blocks;  ///< Null for those that are gone.
        std::uint64_t version = 0;
    };

    struct Stats {
        std::size_t blocks = 0;
        std::size_t unsaved = 0;
        std::size_t bytes = 0;
    };

    /// Without a store, everything stays in memory.
    explicit EditLayer(std::shared_ptr<const Store> store) : store_(std::move(store)) {}

    [[nodiscard]] std::shared_ptr<const EditSnapshot> snapshot();

    /// Applies patches of LOD 0 from last to first, and with them their coarser LODs. If a block
    /// cannot be read, nothing changes. Applying the result takes it back.
    [[nodiscard]] Result<std::vector<Patches>> apply(std::span<const Patches> patches);

    [[nodiscard]] Unsaved unsaved() const;
    void mark_saved(std::uint64_t version);

    /// Drops the saved blocks that no chunk of these viewers needs.
    void unload(const LodSettings& settings, std::span<const Viewer> viewers);

    [[nodiscard]] Stats stats() const;

private:
    friend class EditSnapshot;
    struct Change {
        EditBlock::Pointer before;
        EditBlock::Pointer after;
    };
    using Changes = std::unordered_map<ChunkKey, Change>;

    /// As it is now if `snapshot` is null.
    [[nodiscard]] Result<EditBlock::Pointer> find(const ChunkKey& key,
                                                  const EditSnapshot* snapshot);
    [[nodiscard]] const EditBlock::Pointer* find_in_memory(const ChunkKey& key,
                                                           const EditSnapshot* snapshot) const;
    [[nodiscard]] Result<> stage(const Patches& patches, Changes& changes, Patches* undo);
    void install(const Changes& changes);
    void keep(const ChunkKey& key, EditBlock::Pointer block);

    template <class Test>
    void drop_saved_if(const Test& test);

    const std::shared_ptr<const Store> store_;

    mutable std::mutex mutex_;
    std::unordered_map<ChunkKey, EditBlock::Pointer> blocks_;
    std::unordered_map<ChunkKey, std::uint64_t> unsaved_;  ///< The version that last changed each.
    BoxTree<bool> unsaved_space_;                          ///< Of LOD 0.
    std::vector<std::weak_ptr<EditSnapshot>> snapshots_;
    std::uint64_t version_ = 0;
    std::size_t bytes_ = 0;
    std::size_t loaded_bytes_ = 0;  ///< Since saved blocks were last dropped.
};

}  // namespace karst::world
