// Dropping points that are too close to others. Only near points decide, so boxes agree.
#pragma once

#include "graph/src/points/point.hpp"

namespace karst::graph::points {

/// Drops each point that has one of a higher rank nearer than `distance`.
/// The points outside `wanted` count as neighbours, and are all dropped.
void prune_by_distance(Points& points, float distance, const Box& wanted);

/// Drops each point that has an obstacle nearer than `reach` on every axis.
void prune_by_bounds(Points& points, const Points& obstacles, float reach);

}  // namespace karst::graph::points
