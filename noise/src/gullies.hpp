// Gullies and ridges that run down a slope and branch, worked out point by point.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "karst/core/simd.hpp"

namespace karst::noise {

struct GullySettings {
    std::int32_t seed = 0;
    float frequency = 1.0F / 256;  ///< Of the largest gullies, across the slope.
    int octaves = 5;
    float lacunarity = 2;
    float gain = 0.5F;
    float branching = 1;      ///< The tangent of the angle at which a gully meets a larger one.
    float full_slope = 0.3F;  ///< Gullies fade out where the slope is less than this.
    float rounding = 0.1F;    ///< 0 gives sharp crests and creeks.
};

/// One array of `count` numbers for each.
struct GullyBatch {
    std::size_t count = 0;
    int shown_octaves = 0;  ///< Finer ones are left out.
    std::array<const double*, 3> position{};
    std::array<const float*, 3> slope{};  ///< The gradient of the height. It lies along the ground.
    /// Of length 1. Null on a plane, where y is up, and no y of a position or a slope is read.
    std::array<const float*, 3> up{};
    const float* flat = nullptr;  ///< What both results are on level ground: -1 to 1.

    // Results: from -1 in a creek to 1 on a ridge.
    float* relief = nullptr;
    float* lines = nullptr;  ///< Of the larger gullies alone, each at full strength.
};

/// No result has a greater magnitude, if all inputs are finite.
inline constexpr float gully_limit = 1.0001F;

using GullyKernel = void (*)(const GullySettings& settings, const GullyBatch& batch);

[[nodiscard]] GullyKernel gully_kernel(SimdLevel level);

}  // namespace karst::noise
