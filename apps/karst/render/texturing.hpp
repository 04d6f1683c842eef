// The colour of a point on a triangle of blocks or of a model.
#pragma once

#include "karst/formats/palette.hpp"

namespace karst::cli {

/// The weights of a triangle's corners at the point where a ray from the origin meets its plane.
[[nodiscard]] Vec3 corner_weights(const std::array<Vec3d, 3>& corners, const Vec3d& ray);

/// White if the triangle has no texture.
[[nodiscard]] Color texel_at(const Mesh& mesh, std::uint32_t triangle, const Vec3& weights,
                             const Palette& palette);

/// What the texel is multiplied by.
[[nodiscard]] Vec3 tint_at(const Mesh& mesh, std::uint32_t triangle, const Vec3& weights,
                           const Palette& palette);

}  // namespace karst::cli
