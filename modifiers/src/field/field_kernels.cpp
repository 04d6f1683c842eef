#include "modifiers/src/field/field_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modifiers/src/field/field_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <algorithm>

#include "core/src/assert.hpp"
#include "core/src/simd_dispatch.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::modifiers::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::ScalableTag<float>;
using Floats = hn::Vec<Tag>;
using Flags = hn::Mask<Tag>;
constexpr std::size_t lanes = hn::MaxLanes(Tag());
static_assert(lanes <= array_slack);

HWY_INLINE Floats splat(float value) {
    return hn::Set(Tag(), value);
}

HWY_INLINE Floats load(const float* from) {
    return hn::LoadU(Tag(), from);
}

/// The last vector may reach into the highest layer.
template <class Visit>
HWY_INLINE void for_each_vector(const FieldSpan& field, const Visit& visit) {
    KARST_ASSERT(field.layer >= lanes && field.count >= 3 * field.layer);
    for (std::size_t i = field.layer; i < field.count - field.layer; i += lanes) {
        visit(i);
    }
}

void tame(const float* values, std::size_t count, float* out) {
    KARST_ASSERT(count >= lanes);
    constexpr float limit = 1e15F;
    for (std::size_t first = 0; first < count; first += lanes) {
        const std::size_t i = std::min(first, count - lanes);
        const Floats value = load(values + i);
        hn::StoreU(
            hn::Max(hn::IfThenElse(value < splat(limit), value, splat(limit)), splat(-limit)),
            Tag(), out + i);
    }
}

/// The gradient along one axis at voxels that touch the surface. If the surface is crossed on that
/// axis, it is that of the crossed edge. So the voxel's distance agrees with the mesh's vertex
/// there, however the field bends.
HWY_INLINE Floats rise_at_surface(Floats low, Floats here, Floats high) {
    const Floats down = here - low;
    const Floats up = high - here;
    const Flags crosses_down = hn::Xor(low < splat(0), here < splat(0));
    const Flags crosses_up = hn::Xor(high < splat(0), here < splat(0));
    const Flags takes_down =
        hn::AndNot(hn::And(crosses_up, hn::Abs(up) >= hn::Abs(down)), crosses_down);
    // With no crossing it cannot be steeper than this, but for a jump at a brush's shell.
    const Floats most = hn::Abs(here);
    const Floats middle = hn::Min(hn::Max((up + down) * splat(0.5F), hn::Neg(most)), most);
    return hn::IfThenElse(takes_down, down, hn::IfThenElse(crosses_up, up, middle));
}

void find_slopes(const FieldSpan& field, float* slopes, const std::array<float*, 3>& gradient) {
    const float* const values = field.values;
    const std::array strides{std::size_t{1}, field.layer, field.row};
    const std::array<float*, 3> rises = gradient;
    const std::size_t last = field.count - field.layer - lanes;
    for_each_vector(field, [&](std::size_t first) HWY_ATTR {
        // It reads a layer further, so its last vector overlaps the one before.
        const std::size_t i = std::min(first, last);
        const Floats here = load(values + i);
        Floats least = here;
        Floats most = here;
        Floats slope = splat(-1e-18F);
        std::array<Floats, 3> low;
        std::array<Floats, 3> high;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            low[axis] = load(values + i - strides[axis]);
            high[axis] = load(values + i + strides[axis]);
            const Floats lower = hn::Min(low[axis], high[axis]);
            const Floats higher = hn::Max(low[axis], high[axis]);
            slope -= hn::Max(higher - here, here - lower);
            least = hn::Min(least, lower);
            most = hn::Max(most, higher);
        }
        const Flags touches = hn::And(least < splat(0), most >= splat(0));
        if (!hn::AllFalse(Tag(), touches)) {
            Floats exact = splat(0);
            for (std::size_t axis = 0; axis < 3; ++axis) {
                const Floats rise = rise_at_surface(low[axis], here, high[axis]);
                exact += rise * rise;
                if (rises[axis] != nullptr) {
                    hn::StoreU(rise, Tag(), rises[axis] + i);
                }
            }
            slope = hn::IfThenElse(touches, hn::Sqrt(hn::Max(exact, splat(1e-36F))), slope);
        }
        hn::StoreU(slope, Tag(), slopes + i);
    });
}

void estimate_distances(const FieldSpan& field, const float* slopes, const float* scales,
                        float* distances) {
    for_each_vector(field, [&](std::size_t i) HWY_ATTR {
        const Floats value = load(field.values + i);
        const Floats slope = load(slopes + i);
        const Flags touches = slope > splat(0);
        const Flags matter = value < splat(0);
        // Away from the surface, a field that levels off is farther from it than its value says.
        const Floats size =
            hn::Abs(value) /
            hn::IfThenElse(touches, slope, hn::Min(hn::Neg(slope), load(scales + i)));
        const Floats least =
            hn::IfThenElse(touches, hn::IfThenElseZero(matter, splat(1e-6F)), splat(0.5F));
        const Floats distance = hn::Min(hn::Max(size, least), splat(farthest));
        hn::StoreU(hn::IfThenElse(matter, hn::Neg(distance), distance), Tag(), distances + i);
    });
}

void to_field(const FieldSpan& field, const Reshaping& reshaping, float* after, float* rise) {
    for_each_vector(field, [&](std::size_t i) HWY_ATTR {
        const Floats old = load(field.values + i);
        const Floats from = load(reshaping.from + i);
        const Floats to = load(reshaping.to + i);
        const Floats change = to - from;
        const Flags raises = change > splat(0);

        Floats scale = load(reshaping.scales + i);
        if (reshaping.is_gradual) {
            // A faint stroke keeps the voxel's own slope, and so leaves no step where it ends.
            const Floats slope = load(reshaping.slopes + i);
            const Floats share = hn::Min(hn::Abs(change) * splat(2), splat(1));
            scale = hn::IfThenElse(hn::And(slope > splat(0), slope < splat(wild)),
                                   slope * (splat(1) - share) + scale * share, scale);
        }
        const Floats value = to * scale;

        // The value must move as the distance does, by more than is lost in storing it. Where the
        // field has levelled off, it may move the other way to give the new surface its slope.
        const Floats gain = hn::IfThenElse(raises, value - old, old - value);
        const Flags follows = hn::Or(gain > hn::Abs(old) * splat(1.0F / 1024),
                                     hn::Xor(value < splat(0), old < splat(0)));
        const Flags is_outside = hn::Xor(raises, to >= splat(0));
        const Flags steepens = hn::And(hn::And(is_outside, hn::Abs(to) < splat(2.1F)),
                                       hn::Neg(gain) > hn::Abs(old) * splat(0.1F));
        const Flags matters = hn::Min(hn::Abs(from), hn::Abs(to)) <=
                              splat(reshaping.band) + hn::Abs(change) * splat(2);
        const Flags is_kept = hn::And(hn::And(to != from, matters), hn::Or(follows, steepens));
        hn::StoreU(hn::IfThenElse(is_kept, value, load(reshaping.before + i)), Tag(), after + i);
        hn::StoreU(change, Tag(), rise + i);
    });
}

HWY_INLINE Floats length_squared(const std::array<Floats, 4>& way) {
    return way[0] * way[0] + way[1] * way[1] + way[2] * way[2];
}

void offer_points(const Offers& from, const Offers& to, int axis, float shift, std::size_t runs,
                  std::size_t length, std::size_t pitch) {
    const std::array<Floats, 3> step{splat(axis == 0 ? shift : 0), splat(axis == 1 ? shift : 0),
                                     splat(axis == 2 ? shift : 0)};
    for (std::size_t start = 0; start < runs * pitch; start += pitch) {
        for (std::size_t done = 0; done < length; done += lanes) {
            const std::size_t i = start + done;
            const std::array<Floats, 4> offered{load(from[0] + i) + step[0],
                                                load(from[1] + i) + step[1],
                                                load(from[2] + i) + step[2], load(from[3] + i)};
            const std::array<Floats, 4> held{load(to[0] + i), load(to[1] + i), load(to[2] + i),
                                             load(to[3] + i)};
            const Flags is_nearer = hn::And(length_squared(offered) < length_squared(held),
                                            hn::FirstN(Tag(), std::min(lanes, length - done)));
            for (std::size_t part = 0; part < held.size(); ++part) {
                hn::StoreU(hn::IfThenElse(is_nearer, offered[part], held[part]), Tag(),
                           to[part] + i);
            }
        }
    }
}

const FieldKernels& field_kernels() {
    static constexpr FieldKernels all{tame, find_slopes, estimate_distances, to_field,
                                      offer_points};
    return all;
}

}  // namespace
}  // namespace karst::modifiers::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::modifiers {

const FieldKernels& field_kernels_for(SimdLevel level) {
    return KARST_SIMD_SELECT(level, field_kernels)();
}

}  // namespace karst::modifiers
#endif
