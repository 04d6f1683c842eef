// Finding a world's surface when nothing is known about it.
#pragma once

#include <optional>

#include "karst/generators/generator.hpp"

namespace karst::cli {

/// Two points, at most half a voxel apart, with the surface between them.
struct GroundPoint {
    Vec3d ground{0};
    Vec3d air{0};
};

/// Where a ray from `start` first passes between air and matter.
[[nodiscard]] std::optional<GroundPoint> ground_along(const Generator& generator,
                                                      const Vec3d& start, const Vec3d& direction);

/// Some surface within `reach` of `start` on each axis. It prefers large bodies, and near ones.
[[nodiscard]] std::optional<GroundPoint> ground_around(const Generator& generator,
                                                       const Vec3d& start, double reach);

}  // namespace karst::cli
