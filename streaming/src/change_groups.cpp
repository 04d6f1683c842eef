#include "streaming/src/change_groups.hpp"

#include <array>
#include <bit>
#include <numeric>
#include <optional>

#include "streaming/src/octree.hpp"

namespace karst::streaming {
namespace {

class DisjointSets {
public:
    explicit DisjointSets(std::size_t count) : parents_(count) {
        std::iota(parents_.begin(), parents_.end(), 0);
    }

    /// The lowest member of the set.
    std::size_t find(std::size_t member) {
        while (parents_[member] != member) {
            parents_[member] = parents_[parents_[member]];
            member = parents_[member];
        }
        return member;
    }

    void join(std::size_t a, std::size_t b) {
        a = find(a);
        b = find(b);
        parents_[std::max(a, b)] = std::min(a, b);
    }

private:
    std::vector<std::size_t> parents_;
};

/// The side of `key` that holds the place where it touches `other`, 0,0,0 if they overlap, or
/// nothing if they are apart.
std::optional<Vec3i> side_towards(const ChunkKey& key, const ChunkKey& other) {
    Vec3i side(0);
    for (int axis = 0; axis < 3; ++axis) {
        const int below = (key.index[axis] << key.lod) - ((other.index[axis] + 1) << other.lod);
        const int above = (other.index[axis] << other.lod) - ((key.index[axis] + 1) << key.lod);
        if (below > 0 || above > 0) {
            return std::nullopt;
        }
        if (below == 0) {
            side[axis] = -1;
        } else if (above == 0) {
            side[axis] = 1;
        }
    }
    return side;
}

/// The changes of one direction, by key.
struct ChangeIndex {
    std::unordered_map<ChunkKey, std::size_t> by_key;
    unsigned lods = 0;

    void add(const ChunkKey& key, std::size_t change) {
        by_key.emplace(key, change);
        lods |= 1U << key.lod;
    }

    /// Visits those that touch or overlap a chunk and are no finer.
    template <class Visit>
    void for_each_near(const ChunkKey& key, const Visit& visit) const {
        for (int lod = key.lod; lods >> lod != 0; ++lod) {
            if ((lods >> lod & 1U) == 0) {
                continue;
            }
            const int shift = lod - key.lod;
            const ChunkRange near{(key.index - 1) >> shift, (key.index + 1) >> shift, lod};
            near.for_each([&](const ChunkKey& other) {
                if (const auto found = by_key.find(other); found != by_key.end()) {
                    visit(found->second);
                }
            });
        }
    }
};

/// Whether both have a seam on an edge that they share.
bool share_a_seam(const PlannedChunk& a, const PlannedChunk& b) {
    const Vec3i side = b.key.index - a.key.index;
    return a.key.lod == b.key.lod &&
           std::any_of(Seams::sides.begin(), Seams::sides.end(), [&](const Vec3i& part) {
               return Seams::lies_on(part, side) && a.seams.has(part) &&
                      b.seams.has(part - side * 2);
           });
}

}  // namespace

bool fit_together(const PlannedChunk& a, const PlannedChunk& b) {
    const PlannedChunk& fine = a.key.lod <= b.key.lod ? a : b;
    const PlannedChunk& coarse = a.key.lod <= b.key.lod ? b : a;
    const std::optional<Vec3i> side = side_towards(fine.key, coarse.key);
    if (side == Vec3i(0)) {
        return false;
    }
    if (!side || coarse.vacant) {
        return true;
    }
    // An edit's summary reaches farther at each LOD, and a proof of vacancy allows for one more.
    const int step = coarse.key.lod - fine.key.lod;
    if (fine.vacant) {
        return step <= 1;
    }
    // On each face, edge and corner that they share, both must follow the same lattice. Seen from
    // the other chunk of the same LOD, such a part lies on the opposite side.
    const auto agree_on = [&](const Vec3i& part) {
        if (!Seams::lies_on(part, *side)) {
            return true;
        }
        if (step == 0) {
            return fine.seams.has(part) == coarse.seams.has(part - *side * 2);
        }
        return step == 1 && !fine.seams.has(part) && coarse.seams.has(-*side);
    };
    return std::all_of(Seams::sides.begin(), Seams::sides.end(), agree_on) &&
           std::all_of(Seams::corners.begin(), Seams::corners.end(), agree_on);
}

std::vector<std::size_t> group_changes(std::span<const ChunkChange> changes) {
    DisjointSets sets(changes.size());
    std::array<ChangeIndex, 2> by_direction;
    std::array<std::optional<std::size_t>, 64> first_of_edit;
    for (std::size_t i = 0; i < changes.size(); ++i) {
        by_direction[changes[i].added ? 1 : 0].add(changes[i].chunk.key, i);
        for (std::uint64_t edits = changes[i].edits; edits != 0; edits &= edits - 1) {
            std::optional<std::size_t>& first = first_of_edit[std::countr_zero(edits)];
            first = first.value_or(i);
            sets.join(*first, i);
        }
    }
    const auto changes_lod = [&](const ChunkChange& change) {
        return !by_direction[change.added ? 0 : 1].by_key.contains(change.chunk.key);
    };
    // An edit replaces most chunks by their like. Two such fit as they did before, so each of them
    // is compared with the other changes only.
    std::vector<bool> is_like_for_like(changes.size());
    std::array<ChangeIndex, 2> others_by_direction;
    for (std::size_t i = 0; i < changes.size(); ++i) {
        const auto& opposite = by_direction[changes[i].added ? 0 : 1].by_key;
        const auto partner = opposite.find(changes[i].chunk.key);
        if (partner != opposite.end() && changes[partner->second].chunk == changes[i].chunk) {
            is_like_for_like[i] = true;
            sets.join(i, partner->second);
        } else if (!opposite.empty()) {
            others_by_direction[changes[i].added ? 1 : 0].add(changes[i].chunk.key, i);
        }
    }
    for (std::size_t i = 0; i < changes.size(); ++i) {
        const PlannedChunk& chunk = changes[i].chunk;
        const auto& candidates = is_like_for_like[i] ? others_by_direction : by_direction;
        candidates[changes[i].added ? 0 : 1].for_each_near(chunk.key, [&](std::size_t other) {
            // If one chunk on an edge merged before another there split, four coarse chunks would
            // close a seam that has no fine side, and four triangles could meet along it.
            if (!fit_together(chunk, changes[other].chunk) ||
                (share_a_seam(chunk, changes[other].chunk) && changes_lod(changes[i]) &&
                 changes_lod(changes[other]))) {
                sets.join(i, other);
            }
        });
    }

    std::vector<std::size_t> groups(changes.size());
    std::size_t count = 0;
    for (std::size_t i = 0; i < changes.size(); ++i) {
        const std::size_t lowest = sets.find(i);
        if (lowest == i) {
            groups[i] = count;
            ++count;
        } else {
            groups[i] = groups[lowest];
        }
    }
    return groups;
}

}  // namespace karst::streaming
