// Materials and colours between two voxels.
#pragma once

#include "karst/core/materials.hpp"

namespace karst {

/// The four heaviest materials at `share` of the way from `a` to `b`, heaviest first.
[[nodiscard]] MaterialBlend mix(const MaterialBlend& a, const MaterialBlend& b, float share);

[[nodiscard]] Color mix(const Color& from, const Color& to, float share);

}  // namespace karst
