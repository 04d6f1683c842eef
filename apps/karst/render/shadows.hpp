// How much light reaches a point.
#pragma once

#include <optional>

#include "render/rasterizer.hpp"

namespace karst::cli {

/// The scene from the sun, in squares that grow with distance from the eye.
class SunShadows {
public:
    /// What the eye sees lies between the depths `nearest` and `farthest`.
    SunShadows(std::span<const ChunkMesh> chunks, const Palette& palette, const Frame& eye,
               const Vec3& to_sun, float nearest, float farthest);

    /// From 0 in shadow to 1 in the sun, for a surface at an offset from the eye.
    [[nodiscard]] float sunlight(const Vec3& offset, const Vec3& normal) const;

private:
    Vec3d eye_;
    std::vector<std::optional<Raster>> maps_;  ///< Finest first.
};

/// From 0 to 1: how little of the sky above a pixel's surface the surfaces beside it hide.
[[nodiscard]] float openness(const Raster& view, int x, int y, const Vec3& normal);

}  // namespace karst::cli
