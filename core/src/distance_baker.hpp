// The signed distances from a lattice to a mesh.
#pragma once

#include <vector>

#include "core/src/triangle_tree.hpp"
#include "karst/core/coordinates.hpp"

namespace karst {

struct SampleLattice {
    Vec3d origin{0};
    double spacing = 1;
    Vec3i size{0};

    [[nodiscard]] Vec3d point(const Vec3i& sample) const {
        return origin + Vec3d(sample) * spacing;
    }
    [[nodiscard]] std::size_t index(const Vec3i& sample) const {
        return (static_cast<std::size_t>(sample.y) * size.z + sample.z) * size.x + sample.x;
    }
};

/// Negative where the mesh winds round a sample more than half a turn. The lattice's first layer
/// on each axis must lie outside the mesh's bounds.
[[nodiscard]] std::vector<float> bake_distances(const TriangleTree& tree,
                                                const SampleLattice& lattice);

}  // namespace karst
