// The colour of a point on a triangle.
#pragma once

#include "karst/formats/palette.hpp"

namespace karst::cli {

/// The weights of a triangle's corners at the point where a ray from the origin meets its plane.
[[nodiscard]] Vec3 corner_weights(const std::array<Vec3d, 3>& corners, const Vec3d& ray);

/// White if the triangle has no texture.
[[nodiscard]] Color texel_at(const Mesh& mesh, std::uint32_t triangle, const Vec3& weights,
                             const Palette& palette);

/// The colours of the triangle's corners, mixed.
[[nodiscard]] VertexColor color_at(const Mesh& mesh, MeshRole role, std::uint32_t triangle,
                                   const Vec3& weights, const Palette& palette);

}  // namespace karst::cli
