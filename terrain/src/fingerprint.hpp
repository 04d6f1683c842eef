// How a save knows its generator.
#pragma once

#include <cstdint>

#include "karst/core/result.hpp"
#include "world/src/world_state.hpp"

namespace karst::terrain {

/// What a save stores. It is 0 if the generator fails.
[[nodiscard]] Result<std::uint64_t> fingerprint_of(const world::WorldState& world);

/// Whether a save with this fingerprint, of any release, may have been made with the generator.
[[nodiscard]] Result<bool> fits_fingerprint(const world::WorldState& world, std::uint64_t stored);

}  // namespace karst::terrain
