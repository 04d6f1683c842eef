// Reading a world's voxels. Snapshot has the contracts; here, all lengths are in voxels.
#pragma once

#include "karst/world/snapshot.hpp"
#include "world/src/world_state.hpp"

namespace karst::world {

/// It allows a little more than viewers may roam, so that all that they see can be asked about.
[[nodiscard]] Result<> check_place(const WorldState& world, const Box& box);

[[nodiscard]] Result<Voxel> voxel_at(const WorldState& world, const Vec3i& position);
[[nodiscard]] Result<std::string> attachment_at(const WorldState& world, const Vec3i& position);
[[nodiscard]] Result<> read_block(const WorldState& world, const BlockRequest& block,
                                  VoxelBuffer& out);
[[nodiscard]] Result<Paste> copy_box(const WorldState& world, const Box& box, bool skip_air);
/// For Vec3 and Vec3d.
template <class Point>
[[nodiscard]] Result<> sample_points(const WorldState& world, std::span<const Point> points,
                                     VoxelBuffer& out);
[[nodiscard]] Result<DistanceSample> distance_at(const WorldState& world, const Vec3d& position);

}  // namespace karst::world
