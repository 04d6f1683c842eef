// What BlockDefinition::rotation does to a vector.
#pragma once

#include <utility>

#include "karst/core/mesh.hpp"

namespace karst::mesher {

/// Quarter turns about x, then y, then z.
[[nodiscard]] inline Vec3 turned(Vec3 vector, const Vec3i& quarters) {
    for (int axis = 0; axis < 3; ++axis) {
        for (int turn = 0; turn < (quarters[axis] & 3); ++turn) {
            float& u = vector[(axis + 1) % 3];
            float& v = vector[(axis + 2) % 3];
            u = -std::exchange(v, u);
        }
    }
    return vector + 0.0F;
}

}  // namespace karst::mesher
