// Finding the ground in a box that no longer touches the rest.
#pragma once

#include "karst/world/loose_piece.hpp"
#include "world/src/world_state.hpp"

namespace karst::world {

struct LoosePieces {
    std::vector<LoosePiece> pieces;
    Paste removal;  ///< The edit that leaves air in their place, if there are any.
};

/// It changes nothing.
[[nodiscard]] Result<LoosePieces> find_loose_pieces(const WorldState& world, const Box& box,
                                                    const Undiggable& undiggable);

}  // namespace karst::world
