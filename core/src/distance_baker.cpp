// Asking the tree about each sample would do, but neighbours mostly have the same answer.
//
// Distances are found by bricks of samples. The triangle nearest to any sample of a brick is at
// most the brick's diameter further from its centre than the centre's own nearest is. Where such
// triangles are few, the samples try just those.
//
// Signs are handed on from sample to sample. Along a step that touches no triangle, the winding
// number of a closed mesh does not change, and that of an open one changes by at most
// step * rim / (4 pi clearance^2), where rim is the length of its open edges. So each sample has a
// leeway, by which its winding may yet change without changing its sign. A sample whose neighbours
// have none to hand on asks the tree.
#include "core/src/distance_baker.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <numbers>

#include "core/src/voxel_range.hpp"

namespace karst {
namespace {

constexpr int brick_shift = 2;

void measure_brick(const TriangleTree& tree, const SampleLattice& lattice, const VoxelRange& brick,
                   std::vector<const Facet*>& near, float* distances) {
    constexpr std::size_t most_near = 24;
    const Box box{lattice.point(brick.first), lattice.point(brick.last)};
    const double radius = glm::length(box.size()) / 2 + 0.01 * lattice.spacing;
    const double diagonal = glm::length(Vec3d(lattice.size)) * lattice.spacing;
    const double at_most = tree.distance(box.center(), diagonal) + radius;
    const bool are_few = tree.find_within(box.center(), at_most + radius, most_near, near);
    for (const Vec3i& row : brick.rows()) {
        float* out = distances + lattice.index(row);
        double bound = at_most;
        for (int x = row.x; x <= brick.last.x; ++x) {
            const Vec3d point = lattice.point({x, row.y, row.z});
            const double distance = are_few ? distance_to(near, point, at_most)
                                            : tree.distance(point, std::min(bound, at_most));
            *out++ = static_cast<float>(distance);
            bound = distance + 1.01 * lattice.spacing;
        }
    }
}

void add_signs(const TriangleTree& tree, const SampleLattice& lattice, float* distances) {
    // For the error of the tree's winding numbers, both where it is asked and where it is not.
    constexpr double allowance = 0.3;
    const double step = 1.01 * lattice.spacing;
    const double drift = step * tree.rim_length() / (4 * std::numbers::pi);
    const auto row_size = static_cast<std::size_t>(lattice.size.x);
    const std::size_t layer_size = row_size * lattice.size.z;

    // Each place in a layer holds the leeway of the last sample there. Outside the bounds, where
    // the winding is never asked for, there is none.
    std::vector<double> leeways(layer_size, 0);
    for (const Vec3i& sample : VoxelRange{Vec3i(1), lattice.size - 1}) {
        const std::size_t place = sample.z * row_size + sample.x;
        float* const distance = distances + sample.y * layer_size + place;
        const auto inherit = [&](std::size_t back, double leeway) {
            const float neighbour = *(distance - back);
            const double clearance =
                (static_cast<double>(*distance + std::abs(neighbour)) - step) / 2;
            if (leeway <= 0 || clearance <= 0 || leeway * clearance * clearance <= drift) {
                return false;
            }
            leeways[place] = drift > 0 ? leeway - drift / (clearance * clearance) : leeway;
            *distance = std::copysign(*distance, neighbour);
            return true;
        };
        const Vec3d point = lattice.point(sample);
        if (tree.bounds().distance_squared(point) != 0) {
            leeways[place] = 0;
        } else if (!inherit(1, leeways[place - 1]) &&
                   !inherit(row_size, leeways[place - row_size]) &&
                   !inherit(layer_size, leeways[place])) {
            const double winding = std::abs(tree.winding(point));
            leeways[place] = std::abs(winding - 0.5) - allowance;
            *distance = winding > 0.5 ? -*distance : *distance;
        }
    }
}

}  // namespace

std::vector<float> bake_distances(const TriangleTree& tree, const SampleLattice& lattice) {
    const VoxelRange all = VoxelRange::of_size(lattice.size);
    std::vector<float> distances(lattice.index(all.last) + 1);
    std::vector<const Facet*> near;
    const VoxelRange bricks = all.cubes(brick_shift);
    for (const Vec3i& brick : bricks) {
        measure_brick(tree, lattice, VoxelRange::cube(brick, brick_shift) & all, near,
                      distances.data());
    }
    add_signs(tree, lattice, distances.data());
    return distances;
}

}  // namespace karst
