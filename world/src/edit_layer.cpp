#include "world/src/edit_layer.hpp"

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"
#include "streaming/src/blocks/block_codec.hpp"
#include "world/src/edit_draft.hpp"

namespace karst::world {
namespace {

/// Queries far from any viewer load blocks too. Past this, all that can be read again are dropped.
constexpr std::size_t max_loaded_bytes = std::size_t{64} << 20U;

Box space_of(const ChunkKey& key) {
    return VoxelRange::cube(key.index, block_shift).box();
}

std::size_t memory_of(const EditBlock::Pointer& block) {
    return block ? block->memory() : 0;
}

}  // namespace

bool EditSnapshot::may_touch(const Box& box) const {
    if (unsaved_space_.any(box)) {
        return true;
    }
    if (layer_->store_ == nullptr) {
        return false;
    }
    // In this order: a block leaves the store only after the snapshots have been handed it.
    if (layer_->store_->may_hold(box)) {
        return true;
    }
    const std::lock_guard lock(layer_->mutex_);
    return replaced_space_ && replaced_space_->intersects(box);
}

Result<EditBlock::Pointer> EditSnapshot::block(const ChunkKey& key) const {
    return layer_->find(key, *this);
}

Result<KeyedBlocks> EditSnapshot::blocks(const VoxelRange& indices, int lod) const {
    KeyedBlocks found;
    for (const Vec3i& index : indices) {
        KARST_ASSIGN(EditBlock::Pointer edited, block({index, lod}));
        if (edited != nullptr) {
            found.emplace_back(ChunkKey{index, lod}, std::move(edited));
        }
    }
    return found;
}

std::shared_ptr<const EditSnapshot> EditLayer::snapshot() {
    auto snapshot = std::make_shared<EditSnapshot>();
    snapshot->layer_ = shared_from_this();
    const std::lock_guard lock(mutex_);
    snapshot->unsaved_space_ = unsaved_space_;
    snapshots_.push_back(snapshot);
    return snapshot;
}

const EditBlock::Pointer* EditLayer::find_in_memory(const ChunkKey& key,
                                                    const EditSnapshot& snapshot) const {
    if (const auto found = snapshot.replaced_.find(key); found != snapshot.replaced_.end()) {
        return &found->second;
    }
    const auto found = blocks_.find(key);
    return found != blocks_.end() ? &found->second : nullptr;
}

Result<EditBlock::Pointer> EditLayer::find(const ChunkKey& key, const EditSnapshot& snapshot) {
    std::unique_lock lock(mutex_);
    if (const EditBlock::Pointer* const block = find_in_memory(key, snapshot)) {
        return *block;
    }
    if (store_ == nullptr) {
        return nullptr;
    }
    lock.unlock();
    Result<EditBlock::Pointer> loaded = streaming::load_block(*store_, key);
    lock.lock();
    // It may have been edited, and even saved, meanwhile. Then the snapshot has been handed it.
    if (const EditBlock::Pointer* const block = find_in_memory(key, snapshot)) {
        return *block;
    }
    if (loaded && *loaded != nullptr) {
        if (loaded_bytes_ > max_loaded_bytes) {
            drop_saved_if([](const ChunkKey& /*key*/) { return true; });
        }
        loaded_bytes_ += memory_of(*loaded);
        keep(key, *loaded);
    }
    return loaded;
}

Result<Patches> EditLayer::apply(const Patches& patches) {
    const std::shared_ptr<const EditSnapshot> now = snapshot();
    EditDraft draft(*now);
    KARST_ASSIGN(Patches undo, draft.add(patches));
    install(draft);
    return undo;
}

std::shared_ptr<const EditSnapshot> EditLayer::install(const EditDraft& draft) {
    const auto after = std::make_shared<EditSnapshot>();
    after->layer_ = shared_from_this();
    Snapshots living;  // Let go of after the lock is.
    const std::lock_guard lock(mutex_);

    // First, all that needs memory. If it runs out, some blocks count as unsaved, and that is all.
    gather_living_snapshots(living);
    for (const auto& [key, change] : draft.changes()) {
        prepare_to_replace(key, change.before, living);
    }
    // With no store to erase it from, a block that is gone needs no record.
    const auto is_forgotten = [&](const EditDraft::Change& change) {
        return change.after == nullptr && store_ == nullptr;
    };
    BoxTree<bool> space = unsaved_space_;
    for (const auto& [key, change] : draft.changes()) {
        if (key.lod == 0 && is_forgotten(change)) {
            space.erase(space_of(key), 0);
        }
    }
    snapshots_.push_back(after);

    // Nothing from here on can fail.
    for (const auto& [key, change] : draft.changes()) {
        keep(key, change.after);
        if (is_forgotten(change)) {
            blocks_.erase(key);
            unsaved_.erase(key);
        }
    }
    unsaved_space_ = space;
    after->unsaved_space_ = space;
    return after;
}

void EditLayer::gather_living_snapshots(Snapshots& living) {
    std::erase_if(snapshots_, [](const auto& snapshot) { return snapshot.expired(); });
    living.reserve(snapshots_.size());
    for (const std::weak_ptr<EditSnapshot>& snapshot : snapshots_) {
        if (std::shared_ptr<EditSnapshot> held = snapshot.lock()) {
            living.push_back(std::move(held));
        }
    }
}

/// Hands a block to the snapshots, and gives it a place among the unsaved ones.
void EditLayer::prepare_to_replace(const ChunkKey& key, const EditBlock::Pointer& block,
                                   const Snapshots& living) {
    for (const std::shared_ptr<EditSnapshot>& snapshot : living) {
        const bool is_first = snapshot->replaced_.try_emplace(key, block).second;
        if (is_first && key.lod == 0 && block != nullptr) {
            const Box space = space_of(key);
            snapshot->replaced_space_ = space.joined(snapshot->replaced_space_.value_or(space));
        }
    }
    if (unsaved_.contains(key)) {
        return;
    }
    BoxTree<bool> space = unsaved_space_;
    if (key.lod == 0) {
        space.insert(space_of(key), 0, true);
    }
    keep(key, block);
    unsaved_.insert(key);
    unsaved_space_ = std::move(space);
}

void EditLayer::keep(const ChunkKey& key, EditBlock::Pointer block) {
    EditBlock::Pointer& kept = blocks_[key];
    bytes_ = bytes_ + memory_of(block) - memory_of(kept);
    kept = std::move(block);
}

KeyedBlocks EditLayer::unsaved() const {
    const std::lock_guard lock(mutex_);
    KeyedBlocks blocks;
    blocks.reserve(unsaved_.size());
    for (const ChunkKey& key : unsaved_) {
        KARST_ASSERT(blocks_.contains(key));
        blocks.emplace_back(key, blocks_.at(key));
    }
    return blocks;
}

void EditLayer::mark_saved(const KeyedBlocks& blocks) {
    // After the swaps, these hold what is destroyed once the lock is released.
    std::unordered_set<ChunkKey> left;
    BoxTree<bool> space;
    const std::lock_guard lock(mutex_);
    left = unsaved_;
    for (const auto& [key, block] : blocks) {
        if (const auto now = blocks_.find(key); now != blocks_.end() && now->second == block) {
            left.erase(key);
        }
    }
    left.rehash(0);
    for (const ChunkKey& key : left) {
        if (key.lod == 0) {
            space.insert(space_of(key), 0, true);
        }
    }
    std::swap(unsaved_, left);
    std::swap(unsaved_space_, space);
}

template <class Test>
void EditLayer::drop_saved_if(const Test& test) {
    loaded_bytes_ = 0;
    for (auto entry = blocks_.begin(); entry != blocks_.end();) {
        if (test(entry->first) && !unsaved_.contains(entry->first)) {
            bytes_ -= memory_of(entry->second);
            entry = blocks_.erase(entry);
        } else {
            ++entry;
        }
    }
}

void EditLayer::unload(const LodSettings& settings, std::span<const Viewer> viewers) {
    const std::lock_guard lock(mutex_);
    if (blocks_.size() == unsaved_.size()) {
        return;
    }
    drop_saved_if([&](const ChunkKey& key) {
        // Chunks of a LOD reach a few of their own widths beyond its distance.
        const double reach = (settings.lod_distance + 4 * settings.chunk_size) * (1 << key.lod);
        return std::none_of(viewers.begin(), viewers.end(), [&](const Viewer& viewer) {
            const double limit =
                key.lod + 1 == settings.lod_count ? viewer.view_distance + reach : reach;
            return key.bounds(stored_block_size).distance_squared(viewer.position) < limit * limit;
        });
    });
}

EditLayer::Stats EditLayer::stats() const {
    const std::lock_guard lock(mutex_);
    return {blocks_.size(), unsaved_.size(), bytes_};
}

}  // namespace karst::world
