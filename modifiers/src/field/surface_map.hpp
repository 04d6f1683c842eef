// The true distance to the surface round a stroke, whatever the field is like.
//
// Each voxel that touches the surface gives a small disc on it, by the gradient there. A voxel's
// true distance is that to the nearest disc. Near the surface, the nearest is found for every
// voxel, from those within a fixed reach. Farther off it is found on a lattice of every fourth
// voxel, over all that the stroke has surveyed, and is interpolated. So a voxel's distance is the
// same in whichever tile it is worked out.
#pragma once

#include <span>
#include <vector>

#include "modifiers/src/field/field_patch.hpp"
#include "modifiers/src/field/nearest_points.hpp"

namespace karst::modifiers {

/// What the surface is like at one place.
struct SurfacePoint {
    Vec3 normal{0};
    MaterialBlend materials;
    Color color;
    std::uint16_t type = 0;
};

/// The points of one patch, and which is nearest to each of its voxels.
struct NearSurface {
    std::vector<SurfacePoint> points;
    NearestPoints nearest;
};

class SurfaceMap {
public:
    /// Distances up to `wanted` are to be found voxel by voxel, as far as that is affordable.
    SurfaceMap(const VoxelRange& surveyed, float wanted, const FieldKernels& kernels);

    /// How far a voxel's distance depends on the voxels of its patch.
    [[nodiscard]] int padding() const { return 2 * first_step_ + 1; }

    /// Takes in a part of the surveyed voxels. The patch must have its gradient. Call finish()
    /// after the last.
    void survey(const FieldPatch& patch, const VoxelRange& part);
    void finish();

    /// Corrects estimate_distances() at the voxels of `part` that do not touch the surface.
    void find_distances(const FieldPatch& patch, const VoxelRange& part, NearSurface& near,
                        std::span<float> distances) const;

    /// After find_distances(). Null if no surface was found.
    [[nodiscard]] const SurfacePoint* point_nearest_to(const Vec3i& voxel, const FieldPatch& patch,
                                                       const NearSurface& near) const;

private:
    [[nodiscard]] std::size_t index_of(const Vec3i& node) const {
        const int number = (node.y * size_.z + node.z) * size_.x + node.x;
        return static_cast<std::size_t>(number);
    }
    [[nodiscard]] std::size_t node_nearest_to(const Vec3i& voxel) const;
    [[nodiscard]] float far_distance_at(const Vec3i& voxel) const;
    /// 1 where a voxel is near enough to the surface for its own answer, and 0 where it is not.
    [[nodiscard]] float nearness(const NearSurface& near, std::size_t index) const;

    const FieldKernels& kernels_;
    int first_step_;
    Vec3i anchor_;
    Vec3i size_;  ///< In nodes of the coarse lattice.
    std::vector<SurfacePoint> points_;
    NearestPoints nearest_;  ///< In units of that lattice.
    std::vector<float> distances_;
};

}  // namespace karst::modifiers
