// The triangles of a plain cell, for each way that its corners can lie.
#pragma once

#include <array>
#include <cstdint>

namespace karst::mesher {

struct CellCase {
    static constexpr int max_corners = 15;

    /// Three a triangle: the edge_slot() of each vertex, for a cell at 0,0,0. The rest are 0.
    std::array<std::uint16_t, max_corners> corners{};
    std::uint16_t corner_count = 0;
};

/// Bit x + 2z + 4y of the index says that the corner at x,y,z is in matter.
[[nodiscard]] const std::array<CellCase, 256>& case_table();

}  // namespace karst::mesher
