// One stroke of paint on one voxel.
//
// Weights and colours are bytes, and a voxel has room for four materials. A plain mix would so
// round a faint stroke away, or drop a fifth material, however long the brush were held. Here
// every stroke gets at least a little nearer.
#pragma once

#include "karst/core/materials.hpp"

namespace karst::modifiers {

/// `share` is above 0, and at most 1.
[[nodiscard]] MaterialBlend painted(const MaterialBlend& old, std::uint8_t material, float share);
[[nodiscard]] Color painted(const Color& old, const Color& color, float share);

}  // namespace karst::modifiers
