// The exact tests that the simplifier falls back on, where its quick ones leave doubt.
#pragma once

#include "mesher/src/simplify/fan_kernels.hpp"
#include "mesher/src/simplify/half_edges.hpp"
#include "mesher/src/simplify/paint_table.hpp"

namespace karst::mesher {

/// Whether a point is within `error` of a side of a triangle.
[[nodiscard]] bool is_near_outline(const Vec3& point, const std::array<Vec3, 3>& corners,
                                   float error);

/// A straight edge between two vertices of a surface, and the direction that it is seen from.
struct NewEdge {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    Vec3 up{0};
};

/// Whether the edge stays within `error` of the surface under it.
[[nodiscard]] bool follows_surface(const HalfEdges& surface, std::span<const GridVertex> vertices,
                                   const NewEdge& edge, float error);

/// Whether the paint along the edge stays close to that of the surface under it.
[[nodiscard]] bool follows_paint(const HalfEdges& surface, std::span<const GridVertex> vertices,
                                 const NewEdge& edge, const PaintTable& paint);

}  // namespace karst::mesher
