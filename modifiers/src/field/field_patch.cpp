#include "modifiers/src/field/field_patch.hpp"

namespace karst::modifiers {

void FieldPatch::take(const Vec3i& first, const VoxelBuffer& buffer, const FieldKernels& kernels) {
    const std::size_t count = buffer.voxel_count();
    origin = first;
    voxels = &buffer;
    if (buffer.sdf.is_uniform()) {
        spread_.assign(count, buffer.sdf[0]);
    }
    tamed_.resize(std::max(tamed_.size(), count));
    slopes.resize(tamed_.size());
    kernels.tame(untamed(), count, tamed_.data());
    field = {tamed_.data(), buffer.index({0, 0, 1}), buffer.index({0, 1, 0}), count};
}

void FieldPatch::find_slopes(bool wants_gradient, const FieldKernels& kernels) {
    std::array<float*, 3> parts{};
    for (std::size_t axis = 0; wants_gradient && axis < 3; ++axis) {
        gradient[axis].resize(slopes.size());
        parts[axis] = gradient[axis].data();
    }
    kernels.find_slopes(field, slopes.data(), parts);
}

void FieldPatch::find_slopes_in_layer(int y, const FieldKernels& kernels) {
    const std::size_t below = field.layer * (y - origin.y - 1);
    kernels.find_slopes({field.values + below, field.row, field.layer, 3 * field.layer},
                        &slopes[below], {});
}

}  // namespace karst::modifiers
