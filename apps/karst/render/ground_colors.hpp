// What colour a surface is, before light falls on it.
#pragma once

#include <span>

#include "karst/formats/palette.hpp"
#include "karst/noise/noise.hpp"
#include "karst/terrain/terrain.hpp"
#include "render/atmosphere.hpp"

namespace karst::cli {

/// A point of a mesh that a pixel sees.
struct SurfacePoint {
    Vec3d position{0};
    Vec3 normal{0};
    Vec3 mesh_normal{0};  ///< Without the detail texture. Shadows are those of the mesh.
    Light material{0};    ///< The sum of its materials' colours, by their weights.
    float natural = 1;    ///< The weight that is left for the colour by slope and height.
    int lod = 0;
    float alpha = 1;
    Light tint{1};
};

/// A surface has its materials' colours. Without any, it is grass, rock or snow by slope and
/// height.
class GroundColors {
public:
    GroundColors(const Landscape& landscape, const Vec3d& eye, std::span<const ChunkMesh> chunks,
                 bool tint_lods);

    [[nodiscard]] std::vector<Light> of(std::span<const SurfacePoint> points) const;

private:
    [[nodiscard]] Light natural_color(const SurfacePoint& point, float patch, float grain) const;

    Landscape landscape_;
    Vec3d anchor_;  ///< The noises start here, near enough to the eye for floats.
    bool tint_lods_;
    double low_ = 0;     ///< The height of the valleys.
    double relief_ = 1;  ///< From there to the peaks.
    Noise<3> patches_;
    Noise<3> grain_;
};

}  // namespace karst::cli
