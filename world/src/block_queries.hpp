// Rays and moving boxes against the collision boxes of a blocky world.
#pragma once

#include "karst/world/snapshot.hpp"
#include "world/src/world_state.hpp"

namespace karst::world {

/// The ray's direction must have length 1.
[[nodiscard]] Result<std::optional<BlockHit>> raycast_blocks(const WorldState& world,
                                                             const Ray& ray, BlockFilter filter);

[[nodiscard]] Result<BoxMove> move_box(const WorldState& world, const Box& box, const Vec3d& motion,
                                       double step_height);

}  // namespace karst::world
