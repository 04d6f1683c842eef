// Where a picture is taken from.
#pragma once

#include <cmath>
#include <glm/geometric.hpp>

#include "karst/core/coordinates.hpp"

namespace karst::cli {

/// A viewpoint and its axes.
struct Frame {
    Vec3d origin{0};
    Vec3 right{1, 0, 0};
    Vec3 up{0, 1, 0};
    Vec3 forward{0, 0, -1};

    /// `forward` has length 1; `rough_up` may lie along it.
    [[nodiscard]] static Frame facing(const Vec3d& origin, const Vec3& forward, Vec3 rough_up) {
        if (std::abs(glm::dot(forward, rough_up)) > 0.9999F) {
            rough_up = std::abs(forward.z) < 0.9F ? Vec3(0, 0, -1) : Vec3(0, 1, 0);
        }
        const Vec3 right = glm::normalize(glm::cross(forward, rough_up));
        return {origin, right, glm::cross(right, forward), forward};
    }

    /// An offset from the origin as distances right, up and forward.
    [[nodiscard]] Vec3 local(const Vec3& offset) const {
        return {glm::dot(offset, right), glm::dot(offset, up), glm::dot(offset, forward)};
    }
};

/// Maps a frame's local points to pixels, with y running down.
struct Projection {
    Frame frame;
    int width = 0;
    int height = 0;
    float scale = 1;  ///< Pixels a voxel: at a depth of 1, or at any depth without perspective.
    bool perspective = true;

    /// The pixel's x and y, and a nearness that is linear across the picture and greater for
    /// nearer points.
    [[nodiscard]] Vec3 project(const Vec3& local) const {
        const float nearness = perspective ? 1 / local.z : -local.z;
        const float pixels = perspective ? scale * nearness : scale;
        return {0.5F * static_cast<float>(width) + local.x * pixels,
                0.5F * static_cast<float>(height) - local.y * pixels, nearness};
    }

    /// With perspective, the offset that the middle of a pixel sees at a depth of 1.
    [[nodiscard]] Vec3 ray(int x, int y) const {
        const float across = static_cast<float>(2 * x + 1 - width) / (2 * scale);
        const float above = static_cast<float>(height - 2 * y - 1) / (2 * scale);
        return frame.forward + across * frame.right + above * frame.up;
    }
};

}  // namespace karst::cli
