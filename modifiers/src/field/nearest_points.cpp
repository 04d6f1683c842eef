#include "modifiers/src/field/nearest_points.hpp"

#include "core/src/assert.hpp"

namespace karst::modifiers {

void NearestPoints::reset(const Vec3i& size) {
    size_ = size;
    const std::size_t count = static_cast<std::size_t>(size.x) * size.y * size.z + array_slack;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        held_[axis].assign(count, 16 * farthest);
    }
    held_[3].assign(count, none);
}

void NearestPoints::put(std::size_t voxel, const Vec3& way, int number) {
    KARST_ASSERT(number >= 0 && number < 1 << 24);  // A float holds it exactly.
    for (int axis = 0; axis < 3; ++axis) {
        held_[axis][voxel] = way[axis];
    }
    held_[3][voxel] = static_cast<float>(number);
}

void NearestPoints::flood(int first_step, const FieldKernels& kernels) {
    // A second round of single steps mends most of the wrong choices.
    for (int step = first_step; step >= 0; step = step > 0 ? step / 2 : -1) {
        for (int axis = 0; axis < 3; ++axis) {
            jump(axis, std::max(step, 1), kernels);
        }
    }
}

void NearestPoints::jump(int axis, int step, const FieldKernels& kernels) {
    if (step >= size_[axis]) {
        return;
    }
    offered_ = held_;
    const Vec3i strides(1, size_.x * size_.z, size_.x);
    const auto apart = static_cast<std::size_t>(strides[axis]) * step;
    const auto pitch = static_cast<std::size_t>(strides[axis]) * size_[axis];
    const std::size_t runs = (held_[0].size() - array_slack) / pitch;
    const auto at = [](std::array<std::vector<float>, 4>& arrays, std::size_t first) {
        return Offers{&arrays[0][first], &arrays[1][first], &arrays[2][first], &arrays[3][first]};
    };
    const auto shift = static_cast<float>(step);
    kernels.offer_points(at(offered_, apart), at(held_, 0), axis, shift, runs, pitch - apart,
                         pitch);
    kernels.offer_points(at(offered_, 0), at(held_, apart), axis, -shift, runs, pitch - apart,
                         pitch);
}

}  // namespace karst::modifiers
