// Where a terrain's node is.
#pragma once

#include "integrations/godot/src/binding/values.hpp"

namespace karst::godot {

struct Placement {
    Rid world = Rid::none;  ///< A scenario for drawing, or a space for physics.
    Transform transform;

    /// Of something whose own origin is at that voxel.
    [[nodiscard]] Transform at(const Vec3i& voxel) const {
        return {transform(voxel), transform.basis};
    }
};

}  // namespace karst::godot
