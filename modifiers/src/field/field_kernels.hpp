// The arithmetic between a world's field and true distance, on arrays.
#pragma once

#include <array>
#include <cstddef>

#include "karst/core/simd.hpp"

namespace karst::modifiers {

/// The arrays of Offers need this many floats of room past their end.
inline constexpr std::size_t array_slack = 16;

/// A true distance is never more than this.
inline constexpr float farthest = 4096;

/// A value or a slope above this stands for "far", and says nothing about the field's scale.
inline constexpr float wild = 1e11F;

/// The voxels of a buffer, but for its lowest and its highest layer.
struct FieldSpan {
    const float* values = nullptr;  ///< Of the whole buffer, tamed.
    std::size_t row = 0;
    std::size_t layer = 0;
    std::size_t count = 0;  ///< In the whole buffer.
};

/// A brush's work in true distance, to be put in the field's scale.
struct Reshaping {
    const float* before = nullptr;  ///< The values as they were, untamed.
    const float* slopes = nullptr;
    const float* scales = nullptr;
    const float* from = nullptr;
    const float* to = nullptr;
    bool is_gradual = false;  ///< Whether it moves a surface, and does not only cut a new one.
    float band = farthest;    ///< How far from the surface a small change is still worth keeping.
};

/// For each voxel of a buffer, the way to the nearest point that is known, and that point's number.
using Offers = std::array<float*, 4>;

struct FieldKernels {
    /// Makes values small enough to square. NaN is air, and becomes far air.
    void (*tame)(const float* values, std::size_t count, float* out);

    /// A voxel *touches* the surface if one of its six neighbours is on the other side. There it
    /// gives the length of the gradient, and the gradient too unless those arrays are null.
    /// Elsewhere it gives an upper limit to that length, negated.
    void (*find_slopes)(const FieldSpan& field, float* slopes,
                        const std::array<float*, 3>& gradient);

    /// True at the voxels that touch the surface. Elsewhere it is as good as the field is straight.
    void (*estimate_distances)(const FieldSpan& field, const float* slopes, const float* scales,
                               float* distances);

    /// Writes the new values, and by how much each true distance rose. `after` may be `to`.
    void (*to_field)(const FieldSpan& field, const Reshaping& reshaping, float* after, float* rise);

    /// Offers each voxel of `to` the point of the voxel in `from`, which lies `shift` further along
    /// an axis. It does so for `runs` stretches of `length` voxels, each `pitch` after the last.
    void (*offer_points)(const Offers& from, const Offers& to, int axis, float shift,
                         std::size_t runs, std::size_t length, std::size_t pitch);
};

[[nodiscard]] const FieldKernels& field_kernels_for(SimdLevel level);

}  // namespace karst::modifiers
