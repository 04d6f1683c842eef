// Cutting a face into triangles.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "karst/core/coordinates.hpp"

namespace karst::formats {

/// Gives n - 2 triangles for n corners, each as three indices into `corners`, wound as the face
/// is. The face may be concave, and need not be flat. One that crosses itself has no right answer,
/// but its triangles still share its outline, so a closed mesh stays closed.
[[nodiscard]] std::vector<std::array<std::uint32_t, 3>> triangulate(std::span<const Vec3> corners);

}  // namespace karst::formats
