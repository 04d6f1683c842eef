// Which changes to the shown chunks must happen at once.
#pragma once

#include <span>
#include <vector>

#include "streaming/src/planner.hpp"

namespace karst::streaming {

/// A chunk that is to come or to go.
struct ChunkChange {
    PlannedChunk chunk;
    bool added = false;
    /// A bit for each edit that has changed its voxels. All the chunks of an edit change at once,
    /// so that it appears whole.
    std::uint64_t edits = 0;
};

/// Whether two chunks can be shown together: they do not overlap, and they follow the same lattice
/// wherever they touch.
[[nodiscard]] bool fit_together(const PlannedChunk& a, const PlannedChunk& b);

/// Numbers the groups from 0, and returns the group of each change.
///
/// The shown chunks fit together, and so do the planned ones. A chunk to add therefore only has to
/// wait for the chunks to remove that it does not fit, and those for all that replace them. The
/// groups that result may be applied in any order.
[[nodiscard]] std::vector<std::size_t> group_changes(std::span<const ChunkChange> changes);

}  // namespace karst::streaming
