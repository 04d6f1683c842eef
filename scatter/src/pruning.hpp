// Dropping points that are too close to others. Only near points decide, so boxes agree.
#pragma once

#include "scatter/src/point.hpp"

namespace karst::scatter {

/// Drops each point that has one of a higher rank nearer than `distance`.
void prune_by_distance(Points& points, float distance);

/// Drops each point that has an obstacle nearer than `reach` on every axis.
void prune_by_bounds(Points& points, const Points& obstacles, float reach);

}  // namespace karst::scatter
