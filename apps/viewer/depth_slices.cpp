#include "viewer/depth_slices.hpp"

#include <algorithm>
#include <glm/matrix.hpp>

namespace karst::viewer {
namespace {

/// A perspective camera's row w gives a point's depth, and its row z only maps that to -1 to 1.
glm::mat4 seeing_between(const glm::mat4& camera, double nearest, double farthest) {
    glm::dmat4 rows = glm::transpose(glm::dmat4(camera));
    rows[2] = rows[3] * ((farthest + nearest) / (farthest - nearest));
    rows[2].w -= 2 * farthest * nearest / (farthest - nearest);
    return glm::transpose(rows);
}

}  // namespace

std::vector<glm::mat4> depth_slices(const glm::mat4& camera, double view_distance) {
    if (view_distance <= 65536) {
        return {camera};
    }
    // Slices overlap a little, since rounding would open a gap where they only touched.
    constexpr double overlap = 1.003;
    std::vector<glm::mat4> cameras{seeing_between(camera, 0.2, 1024 * overlap)};
    for (double nearest = 1024; nearest < 2 * view_distance; nearest *= 128) {
        cameras.push_back(seeing_between(camera, nearest, nearest * 128 * overlap));
    }
    std::reverse(cameras.begin(), cameras.end());
    return cameras;
}

}  // namespace karst::viewer
