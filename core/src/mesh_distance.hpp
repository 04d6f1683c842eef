// Reading a baked mesh in a loop over voxels.
#pragma once

#include "karst/core/mesh_shape.hpp"

namespace karst {

/// MeshShape::distance(), for a caller that has a StandardFloats already.
[[nodiscard]] float distance_in(const MeshShape::Grid& grid, const Vec3& point);

}  // namespace karst
