// For each voxel of a grid, the nearest of some points.
//
// It floods by jumps (Rong and Tan, 2006), one axis at a time: each voxel looks at what the voxels
// a step away have found, and the step is then halved. The answer at a voxel so depends on those
// within the sum of the steps, and on nothing else. It may be the second nearest point.
#pragma once

#include <vector>

#include "karst/core/coordinates.hpp"
#include "modifiers/src/field/field_kernels.hpp"

namespace karst::modifiers {

class NearestPoints {
public:
    static constexpr int none = -1;

    void reset(const Vec3i& size);

    /// Gives a voxel the point that lies `way` from it. Voxels are in the order of a buffer.
    void put(std::size_t voxel, const Vec3& way, int number);

    /// Passes the points on, as far as twice `first_step`. That is a power of two.
    void flood(int first_step, const FieldKernels& kernels);

    [[nodiscard]] int number(std::size_t voxel) const { return static_cast<int>(held_[3][voxel]); }
    [[nodiscard]] Vec3 way(std::size_t voxel) const {
        return {held_[0][voxel], held_[1][voxel], held_[2][voxel]};
    }

private:
    void jump(int axis, int step, const FieldKernels& kernels);

    Vec3i size_{0};
    std::array<std::vector<float>, 4> held_;  ///< As in Offers.
    std::array<std::vector<float>, 4> offered_;
};

}  // namespace karst::modifiers
