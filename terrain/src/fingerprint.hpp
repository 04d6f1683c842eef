// How a save knows its generator.
#pragma once

#include <cstdint>

#include "karst/core/result.hpp"
#include "world/src/world_state.hpp"

namespace karst::terrain {

/// A hash of the generator's voxels at fixed points, near and far. So it works for any generator,
/// and is the same for two that give the same world. It is 0 if the generator fails.
[[nodiscard]] Result<std::uint64_t> fingerprint_of(const world::WorldState& world);

}  // namespace karst::terrain
