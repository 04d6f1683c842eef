// Working out what an edit changes, without changing anything.
//
// The voxels round the edit are read exactly, and the stroke runs on a copy of them. Where the two
// differ, the new values become a patch for each block, and the matter that came or went is
// counted.
#pragma once

#include "modifiers/src/stroke.hpp"
#include "world/src/world_state.hpp"

namespace karst::world {

struct PreparedEdit {
    Patches patches;
    EditResult result;
};

[[nodiscard]] Result<PreparedEdit> prepare_edit(const WorldState& world, const Edit& edit,
                                                const modifiers::StrokeRules& rules);

}  // namespace karst::world
