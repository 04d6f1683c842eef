// The exact tests that the simplifier falls back on, where its quick ones leave doubt.
#pragma once

#include "mesher/src/simplify/fan_kernels.hpp"
#include "mesher/src/simplify/half_edges.hpp"

namespace karst::mesher {

/// Whether a point is within `error` of a side of a triangle.
[[nodiscard]] bool is_near_outline(const Vec3& point, const std::array<Vec3, 3>& corners,
                                   float error);

/// Whether a straight edge between two vertices stays within `error` of a surface. It follows the
/// surface from one to the other, in the plane that holds the edge and `up`.
[[nodiscard]] bool follows_surface(const HalfEdges& surface, std::span<const GridVertex> vertices,
                                   std::uint32_t from, std::uint32_t to, const Vec3& up,
                                   float error);

}  // namespace karst::mesher
