#include "world/src/edit_layer.hpp"

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"
#include "streaming/src/blocks/block_codec.hpp"
#include "streaming/src/blocks/summary.hpp"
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
    Result<KeptBlock> kept = kept_block(key);
    if (kept && kept->outdated.empty()) {
        return std::move(kept->block);
    }
    // Damage near an edit must not keep it from being saved. It is reported where it lies.
    const auto is_damaged = [](const auto& found) {
        return !found && found.error().code == ErrorCode::damaged;
    };
    const auto finer = [&](const ChunkKey& child) {
        Result<EditBlock::Pointer> found = block(child);
        return is_damaged(found) ? nullptr : found;
    };
    if (kept) {
        KARST_ASSIGN(EditBlock::Pointer made,
                     streaming::summarised(key, kept->block.get(), kept->outdated, finer));
        return layer_->take_summarised(key, *kept, std::move(made), *this);
    }
    const VoxelRange outdated = layer_->outdated_voxels(key, *this);
    if (!is_damaged(kept) || outdated.empty()) {
        return tl::unexpected(std::move(kept.error()));
    }
    KARST_ASSIGN(EditBlock::Pointer made, streaming::made_from_finer(key, finer));
    return layer_->take_summarised(key, {made, outdated}, made, *this);
}

Result<KeptBlock> EditSnapshot::kept_block(const ChunkKey& key) const {
    return layer_->find(key, *this);
}

Result<KeyedBlocks> EditSnapshot::blocks(std::span<const ChunkKey> keys) const {
    KeyedBlocks found;
    found.reserve(keys.size());
    for (const ChunkKey& key : keys) {
        KARST_ASSIGN(EditBlock::Pointer edited, block(key));
        found.emplace_back(key, std::move(edited));
    }
    return found;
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
    snapshot->last_edit_ = last_edit_;
    snapshot->unsaved_space_ = unsaved_space_;
    snapshots_.push_back(snapshot);
    return snapshot;
}

std::optional<KeptBlock> EditLayer::find_in_memory(const ChunkKey& key,
                                                   const EditSnapshot& snapshot) const {
    if (const auto found = snapshot.replaced_.find(key); found != snapshot.replaced_.end()) {
        return found->second;
    }
    // A mark may be from edits that the snapshot lacks. Then it only works out more than it needs.
    if (const auto found = blocks_.find(key); found != blocks_.end()) {
        return KeptBlock{found->second, outdated_.find(key).voxels};
    }
    return std::nullopt;
}

Result<KeptBlock> EditLayer::find(const ChunkKey& key, const EditSnapshot& snapshot) {
    std::unique_lock lock(mutex_);
    if (std::optional<KeptBlock> kept = find_in_memory(key, snapshot)) {
        return std::move(*kept);
    }
    if (store_ == nullptr) {
        return KeptBlock{nullptr, outdated_.find(key).voxels};
    }
    lock.unlock();
    Result<EditBlock::Pointer> loaded = streaming::load_block(*store_, key);
    lock.lock();
    // It may have been edited, and even saved, meanwhile. Then the snapshot has been handed it.
    if (std::optional<KeptBlock> kept = find_in_memory(key, snapshot)) {
        return std::move(*kept);
    }
    KARST_ASSIGN(EditBlock::Pointer block, std::move(loaded));
    if (block != nullptr) {
        if (loaded_bytes_ > max_loaded_bytes) {
            drop_saved_if([](const ChunkKey& /*key*/) { return true; });
        }
        loaded_bytes_ += memory_of(block);
        keep(key, block);
    }
    return KeptBlock{std::move(block), outdated_.find(key).voxels};
}

VoxelRange EditLayer::outdated_voxels(const ChunkKey& key, const EditSnapshot& snapshot) const {
    const std::lock_guard lock(mutex_);
    const std::optional<KeptBlock> kept = find_in_memory(key, snapshot);
    return kept ? kept->outdated : outdated_.find(key).voxels;
}

EditBlock::Pointer EditLayer::take_summarised(const ChunkKey& key, const KeptBlock& old,
                                              EditBlock::Pointer block,
                                              const EditSnapshot& snapshot) {
    Snapshots living;  // Let go of after the lock is.
    const std::lock_guard lock(mutex_);
    if (std::optional<KeptBlock> now = find_in_memory(key, snapshot);
        now && now->outdated.empty()) {
        return std::move(now->block);  // Another thread was faster.
    }
    const OutdatedSummaries::Mark mark = outdated_.find(key);
    if (snapshot.replaced_.contains(key) || mark.voxels.empty() ||
        mark.last_edit > snapshot.last_edit_) {
        snapshot.replaced_[key] = {block, {}};
        return block;
    }
    // It is right for every snapshot that has the last edit under it. The others keep the old one.
    gather_living_snapshots(living);
    const auto is_older = [&](const auto& other) { return other->last_edit_ < mark.last_edit; };
    const Snapshots older(living.begin(), std::partition(living.begin(), living.end(), is_older));
    prepare_to_replace(key, {old.block, mark.voxels}, older);
    replace(key, block);
    outdated_.erase(key);
    return block;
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
    ++last_edit_;
    gather_living_snapshots(living);
    for (const auto& [key, change] : draft.changes()) {
        // The block may have been brought up to date since the draft read it. That is lost now.
        outdated_.add(key, change.outdated, last_edit_);
        prepare_to_replace(key, {change.before, outdated_.find(key).voxels}, living);
    }
    outdated_.add_dependents(draft.built_blocks(), last_edit_);
    BoxTree<bool> space = unsaved_space_;
    for (const auto& [key, change] : draft.changes()) {
        if (key.lod == 0 && change.after == nullptr && store_ == nullptr) {
            space.erase(space_of(key), 0);
        }
    }
    snapshots_.push_back(after);

    // Nothing from here on can fail.
    for (const auto& [key, change] : draft.changes()) {
        replace(key, change.after);
    }
    unsaved_space_ = space;
    after->unsaved_space_ = space;
    after->last_edit_ = last_edit_;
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
void EditLayer::prepare_to_replace(const ChunkKey& key, const KeptBlock& old,
                                   const Snapshots& living) {
    for (const std::shared_ptr<EditSnapshot>& snapshot : living) {
        const bool is_first = snapshot->replaced_.try_emplace(key, old).second;
        if (is_first && key.lod == 0 && old.block != nullptr) {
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
    keep(key, old.block);
    unsaved_.insert(key);
    unsaved_space_ = std::move(space);
}

/// After prepare_to_replace(), it cannot fail.
void EditLayer::replace(const ChunkKey& key, EditBlock::Pointer block) {
    // With no store to erase it from, a block that is gone needs no record.
    const bool is_forgotten = block == nullptr && store_ == nullptr;
    keep(key, std::move(block));
    if (is_forgotten) {
        blocks_.erase(key);
        unsaved_.erase(key);
    }
}

void EditLayer::keep(const ChunkKey& key, EditBlock::Pointer block) {
    EditBlock::Pointer& kept = blocks_[key];
    bytes_ = bytes_ + memory_of(block) - memory_of(kept);
    kept = std::move(block);
}

std::vector<ChunkKey> EditLayer::keys_to_commit() const {
    std::unique_lock lock(mutex_);
    std::vector<ChunkKey> keys = outdated_.keys();
    keys.insert(keys.end(), unsaved_.begin(), unsaved_.end());
    lock.unlock();
    std::sort(keys.begin(), keys.end());
    keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
    return keys;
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
        if (key.lod >= settings.lod_count) {
            return true;
        }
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
