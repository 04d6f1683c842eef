#include "modifiers/src/sculpting.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <vector>

#include "karst/core/voxel_buffer.hpp"

namespace karst::modifiers {
namespace {

Vec3i strides_of(const Vec3i& size) {
    return {1, size.x * size.z, size.x};
}

/// Visits the indices of every two neighbours along an axis, lower first.
template <class Visit>
void for_each_edge(const Vec3i& size, int axis, bool backwards, const Visit& visit) {
    const Vec3i strides = strides_of(size);
    const int count = size.x * size.y * size.z;
    const int run = strides[axis] * size[axis];
    const int edges = run - strides[axis];
    for (int start = 0; start < count; start += run) {
        for (int step = 0; step < edges; ++step) {
            const int low = start + (backwards ? edges - 1 - step : step);
            visit(low, low + strides[axis]);
        }
    }
}

/// The length of the gradient in the middle of those that are listed.
float typical_slope(const Vec3i& size, std::span<const float> distances,
                    std::span<const int> voxels) {
    const Vec3i strides = strides_of(size);
    std::vector<float> slopes;
    for (const int voxel : voxels) {
        if (voxel >= strides.y && voxel + strides.y < std::ssize(distances)) {
            const auto along = [&](int step) {
                return (distances[voxel + step] - distances[voxel - step]) / 2;
            };
            slopes.push_back(
                glm::length(Vec3(along(strides.x), along(strides.y), along(strides.z))));
        }
    }
    const auto median = slopes.begin() + std::ssize(slopes) / 2;
    std::nth_element(slopes.begin(), median, slopes.end());
    // Nearly true distances are taken as true, or errors would build up stroke after stroke.
    return slopes.empty() || (*median > 0.7F && *median < 1.4F) || *median > 256 ? 1 : *median;
}

}  // namespace

float limit_slopes(const Vec3i& size, std::span<float> distances) {
    constexpr float largest = 4096;
    for (float& distance : distances) {
        distance = std::fmax(std::fmin(distance, largest), -largest);
    }
    // From each voxel to the nearest point that is known on the surface.
    std::vector<Vec3> offsets(distances.size(), Vec3(largest));
    const auto offer = [&](int voxel, int axis, Vec3 offset, float step) {
        offset[axis] += step;
        offsets[voxel] = glm::dot(offset, offset) < glm::dot(offsets[voxel], offsets[voxel])
                             ? offset
                             : offsets[voxel];
    };
    std::vector<int> at_surface;
    for (int axis = 0; axis < 3; ++axis) {
        for_each_edge(size, axis, false, [&](int low, int high) {
            if (is_matter(distances[low]) != is_matter(distances[high])) {
                const float share = distances[low] / (distances[low] - distances[high]);
                offer(low, axis, Vec3(0), share);
                offer(high, axis, Vec3(0), share - 1);
                at_surface.insert(at_surface.end(), {low, high});
            }
        });
    }
    for (const int axis : {0, 1, 2, 0, 1}) {
        for_each_edge(size, axis, false,
                      [&](int low, int high) { offer(high, axis, offsets[low], -1); });
        for_each_edge(size, axis, true,
                      [&](int low, int high) { offer(low, axis, offsets[high], 1); });
    }

    const float slope = typical_slope(size, distances, at_surface);
    std::vector<float> allowances(distances.size(), 1e-4F);
    for (const int voxel : at_surface) {
        allowances[voxel] = 8;  // These place the surface, and are left alone unless they are wild.
    }
    for (std::size_t i = 0; i < distances.size(); ++i) {
        const float limit = (glm::length(offsets[i]) + allowances[i]) * slope;
        distances[i] = std::clamp(distances[i], -limit, limit);
    }
    return slope;
}

void blur(const Vec3i& size, std::span<float> distances) {
    std::vector<float> before;
    for (int axis = 0; axis < 3; ++axis) {
        const auto step = static_cast<std::size_t>(strides_of(size)[axis]);
        before.assign(distances.begin(), distances.end());
        for (std::size_t i = 2 * step; i + 2 * step < before.size(); ++i) {
            distances[i] = (before[i - 2 * step] + before[i + 2 * step] +
                            4 * (before[i - step] + before[i + step]) + 6 * before[i]) /
                           16;
        }
    }
}

}  // namespace karst::modifiers
