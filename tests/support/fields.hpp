// Generators made from plain functions.
#pragma once

#include <functional>
#include <memory>

#include "karst/generators/generator.hpp"

namespace karst::test {

/// It has no bounds, so nothing is ever skipped or clipped.
class Field : public Generator {
public:
    using Distance = std::function<float(const Vec3&)>;
    using Materials = std::function<MaterialBlend(const Vec3&)>;

    explicit Field(Distance distance, Materials materials = {})
        : distance_(std::move(distance)), materials_(std::move(materials)) {}

    [[nodiscard]] ChannelSet channels() const override {
        return {.sdf = true, .materials = materials_ != nullptr};
    }

    void sample(std::span<const Vec3> points, VoxelBuffer& out) const override {
        std::transform(points.begin(), points.end(), out.sdf.overwrite().begin(), distance_);
        if (materials_) {
            std::transform(points.begin(), points.end(), out.materials.overwrite().begin(),
                           materials_);
        }
    }

private:
    Distance distance_;
    Materials materials_;
};

/// A number that looks random, and is the same for the same voxel and seed.
inline std::uint32_t scramble(const Vec3& point, std::uint32_t seed) {
    const Vec3i voxel(point);
    for (const int part : {voxel.x, voxel.y, voxel.z, 0}) {
        seed = (seed ^ static_cast<std::uint32_t>(part)) * 2654435761U;
        seed ^= seed >> 15U;
    }
    return seed;
}

}  // namespace karst::test
