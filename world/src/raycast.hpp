// Rays against a world's surface.
#pragma once

#include "karst/world/snapshot.hpp"
#include "world/src/world_state.hpp"

namespace karst::world {

/// The same ray with a direction of length 1. Fails if it is out of range or not a number.
[[nodiscard]] Result<Ray> normalized(Ray ray, Precision precision);

/// Skips space that bounds prove empty, and meshes the rest along the ray in small chunks.
[[nodiscard]] Result<std::optional<RayHit>> raycast(const WorldState& world, const Ray& ray);

}  // namespace karst::world
