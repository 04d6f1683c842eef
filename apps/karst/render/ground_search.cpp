#include "render/ground_search.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include "karst/streaming/viewer.hpp"

namespace karst::cli {
namespace {

std::vector<bool> matter_at(const Generator& generator, std::span<const Vec3d> points) {
    VoxelBuffer voxels({static_cast<int>(points.size()), 1, 1});
    generator.sample_doubles(points, voxels);
    std::vector<bool> matter(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
        matter[i] = is_matter(voxels.sdf[i]) || voxels.type[i] != 0;
    }
    return matter;
}

bool has_matter(const Generator& generator, const Vec3d& place) {
    return matter_at(generator, {&place, 1})[0];
}

/// By halving. One of the two points is in matter, and the other in air.
GroundPoint ground_between(const Generator& generator, const Vec3d& a, const Vec3d& b) {
    GroundPoint found = has_matter(generator, a) ? GroundPoint{a, b} : GroundPoint{b, a};
    while (glm::distance(found.air, found.ground) > 0.5) {
        const Vec3d middle = (found.air + found.ground) / 2.0;
        (has_matter(generator, middle) ? found.ground : found.air) = middle;
    }
    return found;
}

}  // namespace

std::optional<GroundPoint> ground_along(const Generator& generator, const Vec3d& start,
                                        const Vec3d& direction) {
    std::vector<Vec3d> places;
    const double farthest = max_view_distance_for(generator.precision());
    for (double distance = 0; distance < farthest; distance += 1 + distance / 100) {
        places.push_back(start + direction * distance);
    }
    const std::vector<bool> matter = matter_at(generator, places);
    const auto other = std::find(matter.begin(), matter.end(), !matter[0]) - matter.begin();
    if (other == std::ssize(matter)) {
        return std::nullopt;
    }
    return ground_between(generator, places[other - 1], places[other]);
}

// Cubes are split level by level, and those that the generator's bounds show to have no surface
// are dropped. The search ends at the first centre that is on the other side than the start.
std::optional<GroundPoint> ground_around(const Generator& generator, const Vec3d& start,
                                         double reach) {
    constexpr std::size_t most_cubes = 4096;
    const bool starts_in_matter = has_matter(generator, start);
    const bool has_bounds = !generator.channels().type;
    std::vector<Vec3d> centers{start};
    for (double half = reach / 2; half > 0.25 && !centers.empty(); half /= 2) {
        std::vector<Vec3d> smaller;
        for (const Vec3d& center : centers) {
            for (int corner = 0; corner < 8; ++corner) {
                const Vec3d side(corner & 1, corner >> 1 & 1, corner >> 2);
                smaller.push_back(center + (side * 2.0 - 1.0) * half);
            }
        }
        std::stable_sort(smaller.begin(), smaller.end(), [&](const Vec3d& a, const Vec3d& b) {
            return glm::distance(a, start) < glm::distance(b, start);
        });
        const std::vector<bool> matter = matter_at(generator, smaller);
        centers.clear();
        for (std::size_t i = 0; i < smaller.size(); ++i) {
            if (matter[i] != starts_in_matter) {
                return ground_between(generator, start, smaller[i]);
            }
            if (centers.size() < most_cubes &&
                (!has_bounds ||
                 generator.sdf_bounds({smaller[i] - half, smaller[i] + half}).contains(0))) {
                centers.push_back(smaller[i]);
            }
        }
    }
    return std::nullopt;
}

}  // namespace karst::cli
