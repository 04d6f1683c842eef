// How steep the world's field is round a stroke.
//
// A generator need not give true distances: its field may change by 0.001 or by 100,000 over a
// voxel. A vertex lies where the values at the ends of its edge put it, so a new value must be in
// the scale of its neighbours, or the ground beside a brush would move. The scale must also change
// slowly, or the brush's own surface would be ribbed.
//
// So the slopes at the surface are averaged, as logarithms, in cells of 8 voxels. Each cell is
// blended with the others by a weight that falls off quickly, which also fills those that have no
// surface. The result is rounded to half an octave, so that it is mostly the same all over, and a
// field that is nearly true counts as true.
//
// It is the ground that is measured, without what is built on it. If a stroke measured what the
// last one wrote, their errors would multiply.
#pragma once

#include <span>
#include <vector>

#include "modifiers/src/field/field_patch.hpp"

namespace karst::modifiers {

class FieldScale {
public:
    explicit FieldScale(const VoxelRange& surveyed);

    /// Takes in a patch's inner voxels, and finds the slopes that it needs. Call finish() after the
    /// last.
    void survey(FieldPatch& patch, const FieldKernels& kernels);
    void finish();

    /// The scale at each voxel of a patch.
    void fill(const FieldPatch& patch, std::span<float> scales) const;

private:
    struct Cell {
        double logarithms = 0;
        double weight = 0;
    };

    [[nodiscard]] std::size_t index_of(const Vec3i& cell) const {
        const int number = (cell.y * size_.z + cell.z) * size_.x + cell.x;
        return static_cast<std::size_t>(number);
    }
    void survey_row(const FieldPatch& patch, const VoxelRange& row);
    void probe(const FieldSpan& field, std::size_t index);
    void blend_along(int axis);
    [[nodiscard]] std::vector<float> plane_of(int layer, const VoxelRange& voxels) const;
    [[nodiscard]] float scale_without_surface();

    Vec3i anchor_;
    Vec3i size_;  ///< In cells.
    std::vector<Cell> cells_;
    std::vector<float> probed_slopes_;  ///< Of a few voxels, at the surface or not.
    float largest_probed_value_ = 0;
    std::vector<float> logarithms_;  ///< Of each cell's scale; just one if they are all the same.
};

}  // namespace karst::modifiers
