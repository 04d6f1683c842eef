#include "terrain/src/groups.hpp"

#include <bit>

#include "core/src/assert.hpp"
#include "streaming/src/octree.hpp"

namespace karst::terrain {
namespace {

using streaming::parent_of;

/// Says whether a chunk overlaps one of those that are to be removed.
class RemovedSpace {
public:
    explicit RemovedSpace(std::span<const Ledger::Difference> differences) {
        for (const Ledger::Difference& difference : differences) {
            if (difference.to_remove == nullptr) {
                continue;
            }
            removed_.insert(difference.to_remove->chunk.key);
            for (ChunkKey key = difference.to_remove->chunk.key; key.lod < max_view_lod_count;
                 key = parent_of(key)) {
                holding_removed_.insert(key);
            }
        }
    }

    [[nodiscard]] bool overlaps(const ChunkKey& key) const {
        for (ChunkKey above = key; above.lod < max_view_lod_count; above = parent_of(above)) {
            if (removed_.contains(above)) {
                return true;
            }
        }
        return holding_removed_.contains(key);
    }

private:
    std::unordered_set<ChunkKey> removed_;
    std::unordered_set<ChunkKey> holding_removed_;
};

/// A bit for each of them.
std::uint64_t edits_reaching(const ChunkKey& key, std::span<const streaming::ChangedSpace> edits,
                             int chunk_size) {
    static_assert(streaming::ChangeList::max_size <= 64);
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < edits.size(); ++i) {
        if (edits[i].intersects(streaming::reach_of(key, chunk_size))) {
            bits |= std::uint64_t{1} << i;
        }
    }
    return bits;
}

void add_to(Group& group, const Pending::Pointer& pending) {
    group.added.push_back(pending);
    group.meshed += pending->built.chunk.vacant ? 0 : 1;
    pending->group = &group;
    if (pending->state == Pending::State::failed) {
        ++group.failed;
    } else if (pending->state != Pending::State::built) {
        ++group.unfinished;
    }
}

}  // namespace

Groups form_groups(std::span<const Ledger::Difference> differences,
                   const streaming::ChangeList& edits, int chunk_size) {
    Groups groups;
    std::vector<streaming::ChunkChange> changes;
    std::vector<const Ledger::Difference*> source_of_change;
    const auto add_change = [&](const Ledger::Difference& source,
                                const streaming::PlannedChunk& chunk, bool is_added) {
        changes.push_back(
            {chunk, is_added, edits_reaching(chunk.key, edits.entries(), chunk_size)});
        source_of_change.push_back(&source);
    };
    std::optional<RemovedSpace> removed_space;  // Only failures need it.
    const auto stands_alone = [&](const Pending& pending) {
        if (pending.state != Pending::State::failed) {
            return false;
        }
        if (!removed_space) {
            removed_space.emplace(differences);
        }
        return !removed_space->overlaps(pending.key());
    };
    for (const Ledger::Difference& difference : differences) {
        if (difference.to_remove != nullptr) {
            add_change(difference, difference.to_remove->chunk, false);
        }
        if (difference.to_add && stands_alone(*difference.to_add)) {
            add_to(groups.emplace_back(), difference.to_add);
        } else if (difference.to_add) {
            add_change(difference, difference.to_add->built.chunk, true);
        }
    }

    const std::vector<std::size_t> number_of_change = streaming::group_changes(changes);
    std::vector<Group*> numbered;
    std::uint64_t edits_placed = 0;
    for (std::size_t i = 0; i < changes.size(); ++i) {
        KARST_ASSERT(number_of_change[i] <= numbered.size());
        if (number_of_change[i] == numbered.size()) {
            numbered.push_back(&groups.emplace_back());
        }
        Group& group = *numbered[number_of_change[i]];
        const Ledger::Difference& source = *source_of_change[i];
        if (changes[i].added) {
            add_to(group, source.to_add);
        } else {
            group.removed.push_back(changes[i].chunk.key);
            group.is_ahead_of_host |= !source.to_remove->edit_before.expired();
        }
        for (std::uint64_t bits = changes[i].edits & ~edits_placed; bits != 0; bits &= bits - 1) {
            group.edit.add(edits.entries()[std::countr_zero(bits)]);
        }
        edits_placed |= changes[i].edits;
    }
    return groups;
}

Footprint footprint_of(const Group& group, int chunk_size) {
    Footprint footprint;
    footprint.add(group.edit);
    for (const ChunkKey& key : group.removed) {
        footprint.add(key, chunk_size);
    }
    for (const Pending::Pointer& pending : group.added) {
        footprint.add(pending->key(), chunk_size);
    }
    return footprint;
}

}  // namespace karst::terrain
