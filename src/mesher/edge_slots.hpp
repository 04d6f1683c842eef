// Numbers for the edges of a chunk's lattice.
#pragma once

#include "karst/core/coordinates.hpp"

namespace karst::mesher {

inline constexpr int max_chunk_size = 32;

/// The edge that leaves a lattice point upwards along an axis. Slots add up as points do.
[[nodiscard]] constexpr int edge_slot(const Vec3i& point, int axis) {
    constexpr int side = max_chunk_size + 1;
    return ((point.y * side + point.z) * side + point.x) * 3 + axis;
}

inline constexpr int edge_slot_count = edge_slot({0, max_chunk_size + 1, 0}, 0);

}  // namespace karst::mesher
