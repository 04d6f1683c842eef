// Numbers for the edges of a chunk's lattice.
#pragma once

#include "mesher/src/chunk_check.hpp"

namespace karst::mesher {

/// The edge that leaves a lattice point upwards along an axis. Slots add up as points do.
[[nodiscard]] constexpr int edge_slot(const Vec3i& point, int axis) {
    constexpr int side = max_chunk_size + 1;
    return ((point.y * side + point.z) * side + point.x) * 3 + axis;
}

inline constexpr int edge_slot_count = edge_slot({0, max_chunk_size + 1, 0}, 0);

}  // namespace karst::mesher
