#include "world/src/edit_layer.hpp"

#include "core/src/fail.hpp"
#include "streaming/src/blocks/block_codec.hpp"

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

Result<KeyedBlocks> EditSnapshot::blocks(const VoxelRange& indices, int lod) const {
    KeyedBlocks found;
    for (const Vec3i& index : indices) {
        KARST_ASSIGN(EditBlock::Pointer block, layer_->find({index, lod}, this));
        if (block != nullptr) {
            found.emplace_back(ChunkKey{index, lod}, std::move(block));
        }
    }
    return found;
}

std::shared_ptr<const EditSnapshot> EditLayer::snapshot() {
    auto snapshot = std::make_shared<EditSnapshot>();
    snapshot->layer_ = shared_from_this();
    const std::lock_guard lock(mutex_);
    snapshot->unsaved_space_ = unsaved_space_;
    std::erase_if(snapshots_, [](const auto& earlier) { return earlier.expired(); });
    snapshots_.push_back(snapshot);
    return snapshot;
}

const EditBlock::Pointer* EditLayer::find_in_memory(const ChunkKey& key,
                                                    const EditSnapshot* snapshot) const {
    if (snapshot != nullptr) {
        if (const auto found = snapshot->replaced_.find(key); found != snapshot->replaced_.end()) {
            return &found->second;
        }
    }
    const auto found = blocks_.find(key);
    return found != blocks_.end() ? &found->second : nullptr;
}

Result<EditBlock::Pointer> EditLayer::find(const ChunkKey& key, const EditSnapshot* snapshot) {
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
    // It may have been edited, and even saved, meanwhile.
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

Result<std::vector<Patches>> EditLayer::apply(std::span<const Patches> patches) {
    Changes changes;
    std::vector<Patches> undo;
    for (std::size_t left = patches.size(); left > 0; --left) {
        KARST_TRY(stage(patches[left - 1], changes, &undo.emplace_back()));
        for (Patches coarse = coarsened(patches[left - 1]);
             !coarse.empty() && coarse.begin()->first.lod < max_lod_count;
             coarse = coarsened(coarse)) {
            KARST_TRY(stage(coarse, changes, nullptr));
        }
    }
    install(changes);
    return undo;
}

Result<> EditLayer::stage(const Patches& patches, Changes& changes, Patches* undo) {
    for (const auto& [key, patch] : patches) {
        const auto [entry, is_new] = changes.try_emplace(key);
        Change& change = entry->second;
        if (is_new) {
            KARST_ASSIGN(change.before, find(key, nullptr));
            change.after = change.before;
        }
        change.after =
            patched(change.after.get(), patch, undo != nullptr ? &(*undo)[key] : nullptr);
        if (memory_of(change.after) > streaming::max_record_bytes) {
            return fail(streaming::describe(key), " would hold more than ",
                        streaming::max_record_bytes, " bytes; attach less to its voxels");
        }
    }
    return {};
}

void EditLayer::install(const Changes& changes) {
    std::vector<std::shared_ptr<EditSnapshot>> living;  // Let go of after the lock is.
    const std::lock_guard lock(mutex_);
    for (const std::weak_ptr<EditSnapshot>& snapshot : snapshots_) {
        if (std::shared_ptr<EditSnapshot> held = snapshot.lock()) {
            living.push_back(std::move(held));
        }
    }
    ++version_;
    for (const auto& [key, change] : changes) {
        for (const std::shared_ptr<EditSnapshot>& snapshot : living) {
            const bool is_first = snapshot->replaced_.try_emplace(key, change.before).second;
            if (is_first && key.lod == 0 && change.before != nullptr) {
                snapshot->replaced_space_ =
                    space_of(key).joined(snapshot->replaced_space_.value_or(space_of(key)));
            }
        }
        keep(key, change.after);
        const bool is_new = unsaved_.insert_or_assign(key, version_).second;
        if (key.lod == 0 && is_new) {
            unsaved_space_.insert(space_of(key), 0, true);
        }
        // With no store to erase it from, a block that is gone needs no memory.
        if (change.after == nullptr && store_ == nullptr) {
            blocks_.erase(key);
            unsaved_.erase(key);
            if (key.lod == 0) {
                unsaved_space_.erase(space_of(key), 0);
            }
        }
    }
}

void EditLayer::keep(const ChunkKey& key, EditBlock::Pointer block) {
    EditBlock::Pointer& kept = blocks_[key];
    bytes_ = bytes_ + memory_of(block) - memory_of(kept);
    kept = std::move(block);
}

EditLayer::Unsaved EditLayer::unsaved() const {
    const std::lock_guard lock(mutex_);
    Unsaved unsaved{.version = version_};
    for (const auto& [key, version] : unsaved_) {
        unsaved.blocks.emplace_back(key, blocks_.at(key));
    }
    return unsaved;
}

void EditLayer::mark_saved(std::uint64_t version) {
    BoxTree<bool> retired;  // Destroyed after the lock is released.
    const std::lock_guard lock(mutex_);
    std::erase_if(unsaved_, [&](const auto& entry) { return entry.second <= version; });
    unsaved_.rehash(0);
    retired = std::exchange(unsaved_space_, {});
    for (const auto& [key, changed] : unsaved_) {
        if (key.lod == 0) {
            unsaved_space_.insert(space_of(key), 0, true);
        }
    }
}

template <class Test>
void EditLayer::drop_saved_if(const Test& test) {
    loaded_bytes_ = 0;
    std::erase_if(blocks_, [&](const auto& entry) {
        const bool drops = test(entry.first) && !unsaved_.contains(entry.first);
        bytes_ -= drops ? memory_of(entry.second) : 0;
        return drops;
    });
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
