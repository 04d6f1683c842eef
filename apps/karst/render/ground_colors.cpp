#include "render/ground_colors.hpp"

#include <algorithm>
#include <glm/common.hpp>

namespace karst::cli {
namespace {

const std::array<Light, 6> lod_tints{{{0.55F, 0.1F, 0.08F},
                                      {0.55F, 0.36F, 0.05F},
                                      {0.12F, 0.42F, 0.08F},
                                      {0.05F, 0.36F, 0.45F},
                                      {0.14F, 0.14F, 0.55F},
                                      {0.45F, 0.1F, 0.42F}}};

}  // namespace

GroundColors::GroundColors(const Landscape& landscape, const Vec3d& eye,
                           std::span<const ChunkMesh> chunks, bool tint_lods)
    : landscape_(landscape),
      anchor_(glm::length(eye) > 1e6 ? glm::round(eye / 4096.0) * 4096.0 : Vec3d(0)),
      tint_lods_(tint_lods),
      patches_(Noise<3>::create({.seed = 11, .frequency = 1.0F / 170, .octaves = 4, .gain = 0.6F})
                   .value()),
      grain_(Noise<3>::create({.seed = 23, .frequency = 1.0F / 9, .octaves = 4, .gain = 0.7F})
                 .value()) {
    // Only ground that faces up counts, so that the roofs of caves do not.
    constexpr std::size_t every = 37;
    std::vector<double> heights;
    for (const ChunkMesh& chunk : chunks) {
        for (std::size_t i = 0; i < chunk.mesh->positions.size(); i += every) {
            const Vec3d point = Vec3d(chunk.origin) + Vec3d(chunk.mesh->positions[i]);
            if (glm::dot(chunk.mesh->normals[i], landscape.up_at(point)) > 0.5F) {
                heights.push_back(landscape.height_at(point));
            }
        }
    }
    if (!heights.empty()) {
        std::sort(heights.begin(), heights.end());
        low_ = heights[heights.size() / 5];
        relief_ = std::max(heights[heights.size() * 199 / 200] - low_, 20.0);
    }
}

std::vector<Light> GroundColors::of(std::span<const SurfacePoint> points) const {
    std::array<std::vector<float>, 3> axes;
    for (const SurfacePoint& point : points) {
        for (int axis = 0; axis < 3; ++axis) {
            axes[axis].push_back(static_cast<float>(point.position[axis] - anchor_[axis]));
        }
    }
    std::vector<float> patches(points.size());
    std::vector<float> grains(points.size());
    patches_.sample({axes[0].data(), axes[1].data(), axes[2].data()}, points.size(),
                    patches.data());
    grain_.sample({axes[0].data(), axes[1].data(), axes[2].data()}, points.size(), grains.data());

    std::vector<Light> colors;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const SurfacePoint& point = points[i];
        // Where a cell is far wider than a noise's features, they would only be speckle.
        const float lod = landscape_.is_vast() ? static_cast<float>(point.lod) : 0;
        grains[i] *= 1 - glm::smoothstep(6.0F, 9.0F, lod);
        patches[i] *= 1 - glm::smoothstep(9.0F, 12.0F, lod);
        const Light plain =
            tint_lods_
                ? lod_tints[point.lod % lod_tints.size()]
                : point.material + natural_color(point, patches[i], grains[i]) * point.natural;
        colors.push_back(plain * (1 + 0.28F * grains[i] + 0.2F * patches[i]));
    }
    return colors;
}

Light GroundColors::natural_color(const SurfacePoint& point, float patch, float grain) const {
    const double height = landscape_.height_at(point.position);
    const float altitude = static_cast<float>((height - low_) / relief_) + 0.16F * patch;
    const float level = glm::dot(point.normal, landscape_.up_at(point.position)) + 0.07F * grain;
    // Low hills are green to the top; only mountains have a tree line and snow.
    const float alpine = glm::smoothstep(170.0F, 230.0F, static_cast<float>(relief_));

    const Light meadow = glm::mix(Light(0.05F, 0.125F, 0.025F), Light(0.2F, 0.22F, 0.05F),
                                  glm::smoothstep(-0.1F, 0.95F, altitude + 0.5F * patch));
    const auto strata =
        static_cast<float>(std::sin(0.45 * height + static_cast<double>(5 * patch)));
    const Light rock = glm::mix(Light(0.2F, 0.175F, 0.155F), Light(0.33F, 0.26F, 0.19F),
                                0.5F + 0.22F * strata + 0.5F * patch);
    const float bare = std::max(glm::smoothstep(0.8F, 0.66F, level),
                                alpine * glm::smoothstep(0.52F, 0.72F, altitude));
    const float snow = alpine * glm::smoothstep(0.74F, 0.8F, altitude + 0.05F * grain) *
                       glm::smoothstep(0.55F, 0.7F, level);
    return glm::mix(glm::mix(meadow, rock, bare), Light(0.72F, 0.75F, 0.8F), snow);
}

}  // namespace karst::cli
