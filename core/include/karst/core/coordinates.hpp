// Y is up, the axes are right-handed, and one unit is one voxel at LOD 0.
#pragma once

#include <cstdint>
#include <glm/vec3.hpp>

namespace karst {

using Vec3 = glm::vec3;    ///< A direction, or a position relative to a chunk.
using Vec3d = glm::dvec3;  ///< A position in the world.
using Vec3i = glm::ivec3;  ///< A voxel, or a count of them.

/// How far from the origin a viewer may go on each axis, in voxels. Graphs compute in floats,
/// which hold every whole number up to twice this: the rest is room for the view distance.
inline constexpr std::int32_t max_coordinate = 1 << 23;

/// LOD n samples every 2^n-th voxel; n is less than this.
inline constexpr int max_lod_count = 16;

}  // namespace karst
