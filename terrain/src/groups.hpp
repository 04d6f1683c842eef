// The differences in a ledger, sorted into groups that must each appear at once.
#pragma once

#include <list>

#include "streaming/src/change_groups.hpp"
#include "terrain/src/ledger.hpp"

namespace karst::terrain {

struct Group {
    std::vector<ChunkKey> removed;
    std::vector<Pending::Pointer> added;
    streaming::ChangedSpace edit;  ///< The change of voxels that it shows; empty if it has none.

    std::size_t meshed = 0;      ///< Those of `added` that are not vacant.
    std::size_t unfinished = 0;  ///< Added chunks that are waiting or running.
    std::size_t failed = 0;
    /// The host has yet to take two earlier edits of one of its chunks.
    bool is_ahead_of_host = false;
    /// It touches a wave, and must not be shown before that is.
    bool is_blocked = false;

    // A group becomes a wave when it gets a world; see Schedule.
    SharedWorld world;
    std::vector<Ledger::Shown> replaced;
    std::shared_ptr<const streaming::ChangedSpace> token;  ///< For Delivery::edit.
    Footprint footprint;                                   ///< Empty until it is needed.

    [[nodiscard]] bool is_wave() const { return world != nullptr; }
    [[nodiscard]] bool is_finished() const { return unfinished == 0 && failed == 0; }
    [[nodiscard]] bool replaces() const { return !removed.empty() && !added.empty(); }
};

/// Pending::group points into it, so a group must stay where it is.
using Groups = std::list<Group>;

/// A chunk that has failed holds up its group, so that the old meshes stay. But if no shown chunk
/// is in its place, there is nothing to keep, and it gets a group to itself.
///
/// A change of voxels that touches no chunk is in no group.
[[nodiscard]] Groups form_groups(std::span<const Ledger::Difference> differences,
                                 const streaming::ChangeList& edits, int chunk_size);

[[nodiscard]] Footprint footprint_of(const Group& group, int chunk_size);

}  // namespace karst::terrain
