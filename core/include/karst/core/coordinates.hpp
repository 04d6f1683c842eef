// Y is up, the axes are right-handed, and one unit is one voxel at LOD 0.
#pragma once

#include <cstdint>
#include <glm/vec3.hpp>

namespace karst {

using Vec3 = glm::vec3;    ///< A direction, or a position relative to a chunk.
using Vec3d = glm::dvec3;  ///< A position in the world.
using Vec3i = glm::ivec3;  ///< A voxel, or a count of them.

/// What a generator keeps positions in. It decides how far its world reaches.
enum class Precision : std::uint8_t { floats, doubles };

/// How far from the origin a viewer may go on each axis, in voxels, with a generator that uses
/// floats. Those hold every whole number up to twice this: the rest is room for the view distance.
inline constexpr std::int32_t max_coordinate = 1 << 23;

/// The same with a generator that uses doubles.
inline constexpr std::int32_t max_double_coordinate = 1 << 30;

[[nodiscard]] constexpr std::int32_t max_coordinate_for(Precision precision) {
    return precision == Precision::doubles ? max_double_coordinate : max_coordinate;
}

/// LOD n samples every 2^n-th voxel. Edits are kept for each LOD below this.
inline constexpr int max_lod_count = 16;

/// A terrain may have this many LODs. Those from max_lod_count on are too coarse to show an edit.
inline constexpr int max_view_lod_count = 22;

}  // namespace karst
