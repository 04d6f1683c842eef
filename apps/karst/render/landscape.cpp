#include "render/landscape.hpp"

#include <algorithm>
#include <cmath>

namespace karst::cli {
namespace {

/// Distances from far to near, about 2% apart.
std::vector<double> probe_distances(double farthest) {
    std::vector<double> distances;
    for (double distance = farthest; distance > 0; distance -= 1 + distance / 50) {
        distances.push_back(distance);
    }
    return distances;
}

/// The first of `distances` along a ray at which there is matter.
std::optional<double> first_matter(const Generator& generator, const Vec3d& start,
                                   const Vec3d& direction, std::span<const double> distances) {
    std::vector<Vec3> points;
    points.reserve(distances.size());
    for (const double distance : distances) {
        points.emplace_back(start + direction * distance);
    }
    VoxelBuffer voxels({static_cast<int>(points.size()), 1, 1});
    generator.sample(points, voxels);
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (is_matter(voxels.sdf[i]) || voxels.type[i] != 0) {
            return distances[i];
        }
    }
    return std::nullopt;
}

}  // namespace

Landscape survey(const Generator& generator) {
    constexpr int ray_count = 200;
    constexpr double golden_angle = 2.39996322972865;
    const std::vector<double> distances = probe_distances(max_coordinate / 4.0);
    std::vector<double> surfaces;
    for (int i = 0; i < ray_count; ++i) {
        const double y = 1 - (2.0 * i + 1) / ray_count;
        const double across = std::sqrt(1 - y * y);
        const Vec3d direction{across * std::cos(i * golden_angle), y,
                              across * std::sin(i * golden_angle)};
        if (const auto surface = first_matter(generator, Vec3d(0), direction, distances)) {
            surfaces.push_back(*surface);
        }
    }
    std::sort(surfaces.begin(), surfaces.end());
    if (surfaces.empty() || surfaces.back() > distances.front() / 8) {
        return {};
    }
    return {true, surfaces[surfaces.size() / 2], surfaces.back() * 1.03 + 1};
}

std::vector<std::optional<double>> ground_heights(const Generator& generator,
                                                  std::span<const Vec3d> points) {
    std::vector<double> heights = probe_distances(20'000);
    for (std::size_t i = heights.size(); i-- > 0;) {
        heights.push_back(-heights[i]);
    }
    std::vector<std::optional<double>> found;
    for (const Vec3d& point : points) {
        const auto top = first_matter(generator, {point.x, 0, point.z}, {0, 1, 0}, heights);
        found.push_back(top != heights.front() ? top : std::nullopt);
    }
    return found;
}

}  // namespace karst::cli
