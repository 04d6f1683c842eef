// A buffer of the world's field, with its slopes.
#pragma once

#include <vector>

#include "core/src/voxel_range.hpp"
#include "karst/core/voxel_buffer.hpp"
#include "modifiers/src/field/field_kernels.hpp"

namespace karst::modifiers {

/// Nothing in it is meaningful at the voxels on the buffer's border.
struct FieldPatch {
    Vec3i origin{0};
    const VoxelBuffer* voxels = nullptr;
    FieldSpan field;
    std::vector<float> slopes;                   ///< As FieldKernels::find_slopes gives them.
    std::array<std::vector<float>, 3> gradient;  ///< If it was asked for.

    /// The buffer must outlive the use of this, and be at least 4 voxels a side.
    void take(const Vec3i& first, const VoxelBuffer& buffer, const FieldKernels& kernels);

    void find_slopes(bool wants_gradient, const FieldKernels& kernels);
    /// In one layer of the world alone.
    void find_slopes_in_layer(int y, const FieldKernels& kernels);

    /// The buffer's own values.
    [[nodiscard]] const float* untamed() const {
        return voxels->sdf.is_uniform() ? spread_.data() : voxels->sdf.array().data();
    }

    /// The voxels inside the border, in the world.
    [[nodiscard]] VoxelRange inner() const {
        return VoxelRange::of_size(voxels->size()).moved(origin).expanded(-1);
    }
    [[nodiscard]] std::size_t index(const Vec3i& voxel) const {
        return voxels->index(voxel - origin);
    }
    [[nodiscard]] bool touches_surface(std::size_t at) const { return slopes[at] > 0; }

private:
    std::vector<float> spread_;  ///< The values of a uniform buffer.
    std::vector<float> tamed_;
};

}  // namespace karst::modifiers
