// A triangle mesh as a shape.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "karst/core/box.hpp"
#include "karst/core/mesh.hpp"
#include "karst/core/result.hpp"

namespace karst {

/// Distances on a grid around a mesh. Immutable: bake it once, and share it among its uses.
class MeshShape {
public:
    using Pointer = std::shared_ptr<const MeshShape>;
    static constexpr int max_resolution = 256;

    struct Grid {
        Vec3 origin{0};  ///< Of the first sample, in the mesh's units.
        float spacing = 1;
        Vec3i size{0};
        std::vector<float> distances;  ///< In the order of a VoxelBuffer.
    };

    /// Reads only positions and indices. `resolution` is the number of cells along the longest
    /// side, from 4. Inside is where the triangles wind round a point, so small holes and
    /// overlapping parts do no harm. The result is the same on every machine.
    [[nodiscard]] static Result<Pointer> bake(const Mesh& mesh, int resolution = 64);

    /// From a grid that was baked before.
    [[nodiscard]] static Result<Pointer> create(Grid grid);

    [[nodiscard]] const Grid& grid() const { return grid_; }
    [[nodiscard]] Box bounds() const;

    /// Interpolated within the grid, and extended beyond it.
    [[nodiscard]] float distance(const Vec3& point) const;

    /// The most that distance() changes over one unit.
    [[nodiscard]] float steepness() const { return steepness_; }

private:
    MeshShape(Grid grid, float steepness) : grid_(std::move(grid)), steepness_(steepness) {}

    Grid grid_;
    float steepness_;
};

}  // namespace karst
