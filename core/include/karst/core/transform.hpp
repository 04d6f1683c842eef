// Placing a shape in the world.
#pragma once

#include <array>

#include "karst/core/coordinates.hpp"

namespace karst {

/// Any mix of rotation, scale, mirroring and shear, and then a move.
struct Transform {
    Vec3d origin{0.0};
    /// Where the x, y and z axes go: the columns of a matrix.
    std::array<Vec3d, 3> basis{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

    [[nodiscard]] Vec3d turn(const Vec3d& vector) const {
        return basis[0] * vector.x + basis[1] * vector.y + basis[2] * vector.z;
    }
    [[nodiscard]] Vec3d operator()(const Vec3d& point) const { return origin + turn(point); }

    friend bool operator==(const Transform&, const Transform&) = default;
};

}  // namespace karst
