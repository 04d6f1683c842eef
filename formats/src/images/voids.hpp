// Filling the holes in elevation data.
#pragma once

#include <span>

namespace karst::formats {

/// Replaces each NaN so that the ground runs smoothly across the hole, and stays within the range
/// of the other heights. There must be at least one of those.
void fill_voids(int width, int height, std::span<float> heights);

}  // namespace karst::formats
