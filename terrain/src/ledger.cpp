#include "terrain/src/ledger.hpp"

#include "core/src/assert.hpp"
#include "streaming/src/octree.hpp"

namespace karst::terrain {

using streaming::PlannedChunk;

void Ledger::want(std::span<const PlannedChunk> plan) {
    ++plan_count_;
    for (const PlannedChunk& chunk : plan) {
        Entry& entry = entries_[chunk.key];
        entry.last_plan = plan_count_;
        if (entry.wanted != chunk) {
            entry.wanted = chunk;
            reconcile(chunk.key, entry);
        }
    }
    streaming::PlanChanges left_out;
    for (const auto& [key, entry] : entries_) {
        if (entry.wanted && entry.last_plan != plan_count_) {
            left_out.removed.push_back(key);
        }
    }
    want(left_out);
}

void Ledger::want(const streaming::PlanChanges& changes) {
    for (const ChunkKey& key : changes.removed) {
        Entry& entry = entries_[key];
        entry.wanted.reset();
        reconcile(key, entry);
    }
    for (const PlannedChunk& chunk : changes.added) {
        Entry& entry = entries_[chunk.key];
        entry.wanted = chunk;
        reconcile(chunk.key, entry);
    }
}

void Ledger::note_change(const streaming::ChangedSpace& changed, int chunk_size) {
    for (const ChunkKey& key : keys_made_from(changed, chunk_size)) {
        Entry& entry = entries_.at(key);
        // Whether a chunk is still vacant is for the plan to say.
        if (entry.shown && !entry.shown->chunk.vacant) {
            entry.shown->is_stale = true;
        }
        if (entry.pending) {
            cancel(*std::exchange(entry.pending, nullptr));
        }
        reconcile(key, entry);
    }
}

/// Looks up the keys round each box, unless it is faster to go through all entries.
std::vector<ChunkKey> Ledger::keys_made_from(const streaming::ChangedSpace& changed,
                                             int chunk_size) const {
    std::vector<streaming::ChunkRange> ranges;
    double lookups = 0;
    for (const Box& box : changed.boxes()) {
        for (int lod = 0; lod <= coarsest_lod_; ++lod) {
            const Box near = box.expanded(streaming::margin_of_chunks(lod) + 1);
            ranges.push_back(streaming::ChunkRange::holding(near, chunk_size, lod));
            lookups += ranges.back().count();
        }
    }
    std::vector<ChunkKey> keys;
    if (changed.is_everything() || lookups > static_cast<double>(entries_.size())) {
        for (const auto& [key, entry] : entries_) {
            keys.push_back(key);
        }
    } else {
        for (const streaming::ChunkRange& range : ranges) {
            range.for_each([&](const ChunkKey& key) {
                if (entries_.contains(key)) {
                    keys.push_back(key);
                }
            });
        }
        std::sort(keys.begin(), keys.end());
        keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
    }
    std::erase_if(keys, [&](const ChunkKey& key) {
        return !changed.intersects(streaming::reach_of(key, chunk_size));
    });
    return keys;
}

void Ledger::reconcile(const ChunkKey& key, Entry& entry) {
    coarsest_lod_ = std::max(coarsest_lod_, key.lod);
    const bool needs_building = entry.wanted && !entry.is_up_to_date();
    if (entry.pending && !(needs_building && entry.pending->built.chunk == entry.wanted)) {
        cancel(*std::exchange(entry.pending, nullptr));
    }
    if (needs_building && !entry.pending) {
        entry.pending = std::make_shared<Pending>();
        entry.pending->built.chunk = *entry.wanted;
        if (entry.wanted->vacant) {
            entry.pending->state = Pending::State::built;
        }
    }
    if (!entry.wanted && !entry.shown) {
        differing_.erase(key);
        entries_.erase(key);
    } else if (entry.is_up_to_date()) {
        differing_.erase(key);
    } else {
        differing_.insert(key);
    }
}

std::vector<Ledger::Difference> Ledger::differences() const {
    std::vector<Difference> all;
    all.reserve(differing_.size());
    for (const ChunkKey& key : differing_) {
        const Entry& entry = entries_.at(key);
        KARST_ASSERT(entry.shown || entry.pending);
        all.push_back({entry.shown ? &*entry.shown : nullptr, entry.pending});
    }
    return all;
}

std::vector<Ledger::Shown> Ledger::show(std::span<const ChunkKey> removed,
                                        std::span<const Pending::Pointer> added,
                                        const EditToken& edit) {
    std::vector<Shown> gone;
    gone.reserve(removed.size());
    for (const ChunkKey& key : removed) {
        KARST_ASSERT(entries_.at(key).shown.has_value());
        gone.push_back(*entries_.at(key).shown);
    }
    for (const Pending::Pointer& pending : added) {
        Entry& entry = entries_.at(pending->key());
        KARST_ASSERT(entry.pending == pending);
        const EditToken before = entry.shown ? entry.shown->last_edit : EditToken();
        entry.pending = nullptr;
        entry.shown = {.chunk = pending->built.chunk, .last_edit = edit, .edit_before = before};
        reconcile(pending->key(), entry);
    }
    for (const ChunkKey& key : removed) {
        // If it is up to date, a chunk of the same key has just taken its place.
        if (Entry& entry = entries_.at(key); !entry.is_up_to_date()) {
            entry.shown.reset();
            reconcile(key, entry);
        }
    }
    shown_count_ = shown_count_ + added.size() - removed.size();
    return gone;
}

void Ledger::take_back(std::span<const Shown> removed, std::span<const Pending::Pointer> added) {
    for (const Pending::Pointer& pending : added) {
        Entry& entry = entries_.at(pending->key());
        KARST_ASSERT(entry.shown && entry.shown->chunk == pending->built.chunk);
        if (entry.is_up_to_date()) {
            entry.pending = pending;
        } else {
            cancel(*pending);
        }
        entry.shown.reset();
        reconcile(pending->key(), entry);
    }
    for (const Shown& shown : removed) {
        Entry& entry = entries_[shown.chunk.key];
        KARST_ASSERT(!entry.shown);
        entry.shown = shown;
        entry.shown->is_stale = true;  // It has missed the changes meanwhile.
        reconcile(shown.chunk.key, entry);
    }
    shown_count_ = shown_count_ + removed.size() - added.size();
}

void Ledger::cancel(Pending& pending) {
    pending.cancelled = true;
    if (!pending.built.chunk.vacant) {
        ++cancelled_count_;
    }
}

void Ledger::clear() noexcept {
    entries_.clear();
    differing_.clear();
    shown_count_ = 0;
}

}  // namespace karst::terrain
