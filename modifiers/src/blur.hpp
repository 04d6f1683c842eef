// Blurring a field of distances, for the smooth brush.
#pragma once

#include <span>

#include "karst/core/coordinates.hpp"

namespace karst::modifiers {

/// How far blur() reads on each side.
inline constexpr int blur_radius = 2;

/// Binomial. Values within blur_radius of the border are not meaningful afterwards.
void blur(const Vec3i& size, std::span<float> distances);

}  // namespace karst::modifiers
