// Axis-aligned boxes.
#pragma once

#include <algorithm>

#include "karst/core/coordinates.hpp"

namespace karst {

/// The points from `min` to `max`, both included, in voxels.
struct Box {
    Vec3d min{0.0};
    Vec3d max{0.0};

    [[nodiscard]] Vec3d center() const { return (min + max) * 0.5; }
    [[nodiscard]] Vec3d size() const { return max - min; }
    [[nodiscard]] Box expanded(double margin) const { return {min - margin, max + margin}; }

    /// The smallest box that holds both.
    [[nodiscard]] Box joined(const Box& other) const {
        Box both;
        for (int axis = 0; axis < 3; ++axis) {
            both.min[axis] = std::min(min[axis], other.min[axis]);
            both.max[axis] = std::max(max[axis], other.max[axis]);
        }
        return both;
    }

    /// Whether the boxes share a point; touching counts.
    [[nodiscard]] bool intersects(const Box& other) const {
        return min.x <= other.max.x && other.min.x <= max.x && min.y <= other.max.y &&
               other.min.y <= max.y && min.z <= other.max.z && other.min.z <= max.z;
    }

    /// 0 for a point inside.
    [[nodiscard]] double distance_squared(const Vec3d& point) const {
        double sum = 0;
        for (int axis = 0; axis < 3; ++axis) {
            const double gap = point[axis] - std::clamp(point[axis], min[axis], max[axis]);
            sum += gap * gap;
        }
        return sum;
    }

    friend bool operator==(const Box&, const Box&) = default;
};

}  // namespace karst
