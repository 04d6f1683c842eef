// Reshaping a field of distances, for the smooth, flatten and grow brushes.
#pragma once

#include <span>

#include "karst/core/coordinates.hpp"

namespace karst::modifiers {

/// Limits how fast distances grow away from the surface, without moving it.
///
/// Edits change only a shell round their shapes, so a field can jump from a few voxels to
/// far_distance. Averaging or offsetting such a field would erase or stall the surface.
/// Returns by how much the field changes over a voxel: generators need not give true distances.
float limit_slopes(const Vec3i& size, std::span<float> distances);

/// How far blur() reads on each side.
inline constexpr int blur_radius = 2;

/// Binomial. Values within blur_radius of the border are not meaningful afterwards.
void blur(const Vec3i& size, std::span<float> distances);

}  // namespace karst::modifiers
