// The surface in one cell, from the signs on its boundary. One rule serves plain cells and
// transition cells, which is why they fit together.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "karst/core/coordinates.hpp"

namespace karst::mesher {

/// A cell's points are those of a 3 x 3 x 3 lattice of half cells; this numbers them.
[[nodiscard]] constexpr int point_number(const Vec3i& point) {
    return point.x + 3 * point.y + 9 * point.z;
}

[[nodiscard]] constexpr Vec3i numbered_point(int number) {
    return {number % 3, number / 3 % 3, number / 9};
}

/// A bit for each point. The corners are always sampled; where the cell touches a finer one, so
/// are the middles of edges and faces. The middle of a face needs the middles of its edges.
struct CellSigns {
    std::uint32_t sampled = 0;
    std::uint32_t matter = 0;
};

/// Two sampled points next to each other, one in matter and one in air. A vertex lies between.
struct CellEdge {
    Vec3i from{0};  ///< The lower end, in half cells.
    int axis = 0;
    int length = 2;  ///< In half cells.
};

/// The closed paths in which the surface meets the cell's boundary.
///
/// On each face, every run of points in matter is cut off by one segment. That depends on the
/// face alone, so the cell beyond it draws the same segments, in the other direction.
class CellContour {
public:
    /// Anticlockwise seen from the air. It has at least three edges.
    using Loop = std::span<const CellEdge>;

    explicit CellContour(CellSigns signs);

    [[nodiscard]] int loop_count() const { return loop_count_; }
    [[nodiscard]] Loop loop(int index) const {
        return Loop(edges_).subspan(starts_[index], starts_[index + 1] - starts_[index]);
    }

    /// A cell that is finer on all sides has this many edges.
    static constexpr int max_edges = 48;

private:
    std::array<CellEdge, max_edges> edges_;
    std::array<int, max_edges / 3 + 1> starts_{};
    int loop_count_ = 0;
};

/// Appends triangles that fill a loop, as positions in it, with the shortest diagonals.
///
/// No diagonal may lie in a face of the cell, where the neighbour could draw it too, and where
/// three vertices could fall in a line. Returns false, having added nothing, if one would have to.
[[nodiscard]] bool triangulate(CellContour::Loop loop, std::vector<std::uint8_t>& corners);

}  // namespace karst::mesher
