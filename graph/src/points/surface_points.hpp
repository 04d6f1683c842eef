// Putting points on the surface of a distance field.
#pragma once

#include "graph/src/points/point.hpp"
#include "graph/src/run/program.hpp"
#include "karst/core/result.hpp"

namespace karst::graph::points {

/// One in each cell that the surface crosses, for at least the cells that meet the box. A point
/// depends on its cell alone.
[[nodiscard]] Result<Points> points_on_surface(const PointStage& stage, const Program& field,
                                               const Box& box);

/// Moves the points onto the surface, and drops those that cannot get there.
void raymarch(const PointStage& stage, const Program& field, Points& points);

[[nodiscard]] bool may_have_surface(const Program& field, const Box& box);

[[nodiscard]] tl::unexpected<Error> refuse_crowd();

}  // namespace karst::graph::points
