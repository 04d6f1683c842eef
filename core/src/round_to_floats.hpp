// Rounding a position to floats, in a way that compilers keep.
#pragma once

#include "karst/core/coordinates.hpp"

namespace karst {

/// Use it wherever the floats may become doubles again. GCC 12 vectorises `Vec3d(Vec3(point))`,
/// and then drops the rounding of x and y.
[[nodiscard]] inline Vec3 round_to_floats(const Vec3d& point) {
    const volatile auto x = static_cast<float>(point.x);
    const volatile auto y = static_cast<float>(point.y);
    const volatile auto z = static_cast<float>(point.z);
    return {float{x}, float{y}, float{z}};
}

}  // namespace karst
