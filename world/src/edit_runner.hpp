// Working out what an edit changes, without changing anything.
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
