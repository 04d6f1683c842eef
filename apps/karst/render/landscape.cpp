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
    std::vector<Vec3d> points;
    points.reserve(distances.size());
    for (const double distance : distances) {
        points.emplace_back(start + direction * distance);
    }
    VoxelBuffer voxels({static_cast<int>(points.size()), 1, 1});
    generator.sample_doubles(points, voxels);
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (is_matter(voxels.sdf[i]) || voxels.type[i] != 0) {
            return distances[i];
        }
    }
    return std::nullopt;
}

/// Narrows down a distance from the origin that first_matter() gave for probe_distances().
double refined(const Generator& generator, const Vec3d& direction, double distance) {
    constexpr int steps = 16;
    for (double step = (1 + distance / 49) / steps; step > 0.01; step /= steps) {
        std::vector<double> finer;
        for (int i = steps; i > 0; --i) {
            finer.push_back(distance + i * step);
        }
        distance = first_matter(generator, Vec3d(0), direction, finer).value_or(distance);
    }
    return distance;
}

}  // namespace

double Landscape::farthest_in_sight(const Vec3d& eye) const {
    const auto to_horizon = [&](double height) {
        return std::sqrt(std::max(height * height - lowest * lowest, 0.0));
    };
    return to_horizon(glm::length(eye)) + to_horizon(reach);
}

Landscape survey(const Generator& generator) {
    constexpr int ray_count = 200;
    constexpr double golden_angle = 2.39996322972865;
    const bool uses_doubles = generator.precision() == Precision::doubles;
    const std::vector<double> distances =
        probe_distances(uses_doubles ? max_double_coordinate : max_coordinate / 4.0);
    std::vector<double> surfaces;
    for (int i = 0; i < ray_count; ++i) {
        const double y = 1 - (2.0 * i + 1) / ray_count;
        const double across = std::sqrt(1 - y * y);
        const Vec3d direction{across * std::cos(i * golden_angle), y,
                              across * std::sin(i * golden_angle)};
        if (const auto surface = first_matter(generator, Vec3d(0), direction, distances)) {
            surfaces.push_back(uses_doubles ? refined(generator, direction, *surface) : *surface);
        }
    }
    std::sort(surfaces.begin(), surfaces.end());
    if (surfaces.empty() || surfaces.back() > distances.front() / 8) {
        return {};
    }
    Landscape landscape{true, surfaces[surfaces.size() / 2], surfaces.back() * 1.03 + 1};
    // So few rays miss the highest peak and the deepest trench.
    const double unseen = surfaces.back() - surfaces.front() + 100;
    landscape.lowest = std::max(surfaces.front() - unseen / 2, 0.0);
    if (landscape.is_vast()) {
        landscape.reach = surfaces.back() + unseen;
    }
    return landscape;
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
