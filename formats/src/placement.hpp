// The transform that puts a whole world into a scene.
#pragma once

#include <cmath>
#include <glm/geometric.hpp>

#include "karst/core/transform.hpp"

namespace karst::formats {

/// Whether it is finite, and does not flatten the world.
[[nodiscard]] inline bool is_sound_placement(const Transform& placement) {
    const auto& [x, y, z] = placement.basis;
    return std::isnormal(glm::dot(x, glm::cross(y, z))) &&
           std::isfinite(glm::length(placement.origin));
}

}  // namespace karst::formats
