// A unit vector in two bytes: projected onto an octahedron, whose lower half is folded outwards.
// After Cigolle et al., "A Survey of Efficient Representations for Independent Unit Vectors", 2014.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <glm/geometric.hpp>

#include "karst/core/coordinates.hpp"

namespace karst::mesher {

/// The axes are exact, and no normal is off by more than a degree. One of no length becomes +z.
[[nodiscard]] inline std::array<std::int8_t, 2> encode_octahedral(const Vec3& normal) {
    const float size = std::abs(normal.x) + std::abs(normal.y) + std::abs(normal.z);
    if (!(size > 1e-30F && size < 1e30F)) {
        return {0, 0};
    }
    const float scale = 127 / size;
    const float fold = std::max(-normal.z, 0.0F);
    const auto encode = [&](float part) {
        const float magnitude = (std::abs(part) + fold) * scale;
        return static_cast<std::int8_t>(std::copysign(magnitude + 0.5F, part));
    };
    return {encode(normal.x), encode(normal.y)};
}

[[nodiscard]] inline Vec3 decode_octahedral(const std::array<std::int8_t, 2>& bytes) {
    const float x = static_cast<float>(bytes[0]) / 127;
    const float y = static_cast<float>(bytes[1]) / 127;
    const float z = 1 - std::abs(x) - std::abs(y);
    const float fold = std::max(-z, 0.0F);
    return glm::normalize(Vec3(x - std::copysign(fold, x), y - std::copysign(fold, y), z));
}

}  // namespace karst::mesher
