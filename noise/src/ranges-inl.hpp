// Ranges of values and boxes in space, one to a lane.
#if defined(KARST_NOISE_RANGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_NOISE_RANGES_INL
#undef KARST_NOISE_RANGES_INL
#else
#define KARST_NOISE_RANGES_INL
#endif

#include <limits>

#include "noise/src/doubles-inl.hpp"
#include "noise/src/octaves.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {

inline constexpr float infinity = std::numeric_limits<float>::infinity();

struct Range {
    Floats min;
    Floats max;
};

HWY_INLINE Range around(Floats middle, Floats spread) {
    return {middle - spread, middle + spread};
}

HWY_INLINE Range between(Floats a, Floats b) {
    return {lesser(a, b), greater(a, b)};
}

HWY_INLINE Range choose(Mask mask, const Range& yes, const Range& no) {
    return {choose(mask, yes.min, no.min), choose(mask, yes.max, no.max)};
}

/// An end of `a` that is NaN has no say.
HWY_INLINE Range intersect(const Range& a, const Range& b) {
    return {greater(a.min, b.min), lesser(a.max, b.max)};
}

HWY_INLINE Range widened(const Range& range, Floats margin) {
    return {range.min - margin, range.max + margin};
}

HWY_INLINE Range plus(const Range& a, const Range& b) {
    return {a.min + b.min, a.max + b.max};
}

HWY_INLINE Range plus(const Range& range, float term) {
    return {range.min + splat(term), range.max + splat(term)};
}

HWY_INLINE Range times(const Range& range, float factor) {
    return between(range.min * splat(factor), range.max * splat(factor));
}

HWY_INLINE Range times(const Range& a, const Range& b) {
    const Range low = between(a.min * b.min, a.min * b.max);
    const Range high = between(a.max * b.min, a.max * b.max);
    return {lesser(low.min, high.min), greater(low.max, high.max)};
}

/// The greatest magnitude in a range. It is NaN if both ends are.
HWY_INLINE Floats magnitude(const Range& range) {
    return greater(hn::Abs(range.min), hn::Abs(range.max));
}

/// Stores the range where it is `known`, and else all numbers.
HWY_INLINE void store_range(const Range& range, Mask known, IntervalArrays<float> to,
                            std::size_t first, std::size_t count) {
    store_some(choose(known, range.min, splat(-infinity)), to.min + first, count - first);
    store_some(choose(known, range.max, splat(infinity)), to.max + first, count - first);
}

template <std::size_t D>
HWY_INLINE std::array<Range, D> load_boxes(const BoxArrays<D>& boxes, std::size_t first,
                                           std::size_t count) {
    std::array<Range, D> sides;
    for (std::size_t axis = 0; axis < D; ++axis) {
        sides[axis] = {load_some(boxes[axis].min + first, count - first),
                       load_some(boxes[axis].max + first, count - first)};
    }
    return sides;
}

template <std::size_t D, class Lanes = Floats>
struct CentredBox {
    std::array<Lanes, D> centre;
    Point<D> half_size;
    Floats radius;
    Floats remoteness;  ///< No point's coordinates add up to more in magnitude. NaN if one may be.
};

/// A floor for the radius and the remoteness. It keeps what underflows in working those out, and
/// in scaling coordinates, inside the allowances.
inline constexpr float tiny = 1e-15F;

template <std::size_t D>
HWY_INLINE CentredBox<D> centred(const std::array<Range, D>& sides) {
    CentredBox<D> box{.remoteness = splat(tiny)};
    for (std::size_t axis = 0; axis < D; ++axis) {
        const Range& side = sides[axis];
        box.centre[axis] = (side.min + side.max) * splat(0.5F);
        box.half_size[axis] = greater(side.max - box.centre[axis], box.centre[axis] - side.min);
        box.remoteness += hn::Abs(box.centre[axis]) + box.half_size[axis];
    }
    box.radius = hn::Sqrt(dot(box.half_size, box.half_size)) + splat(tiny);
    return box;
}

struct DoubleRange {
    Doubles min;
    Doubles max;
};

template <std::size_t D>
HWY_INLINE std::array<DoubleRange, D> load_boxes(const BoxArrays<D, double>& boxes,
                                                 std::size_t first, std::size_t count) {
    std::array<DoubleRange, D> sides;
    for (std::size_t axis = 0; axis < D; ++axis) {
        sides[axis] = {load_some(boxes[axis].min + first, count - first),
                       load_some(boxes[axis].max + first, count - first)};
    }
    return sides;
}

/// Doubles round 2^29 times less than floats, so their centre counts that much less towards the
/// remoteness. The rounding of a SplitPoint's floats is far less than `field_rounding` allows.
template <std::size_t D>
HWY_INLINE CentredBox<D, Doubles> centred(const std::array<DoubleRange, D>& sides) {
    CentredBox<D, Doubles> box{.remoteness = splat(tiny)};
    for (std::size_t axis = 0; axis < D; ++axis) {
        const DoubleRange& side = sides[axis];
        box.centre[axis] = (side.min + side.max) * splat_as<Doubles>(0.5F);
        box.half_size[axis] =
            greater(to_floats(side.max - box.centre[axis]), to_floats(box.centre[axis] - side.min));
        box.remoteness +=
            hn::Abs(to_floats(box.centre[axis])) * splat(0x1p-29F) + box.half_size[axis];
    }
    box.radius = hn::Sqrt(dot(box.half_size, box.half_size)) + splat(tiny);
    return box;
}

/// How much rounding may add, in cells, to the step from a box's centre to one of its points.
/// Each of the two is off by under 8 roundings of the remoteness once it is scaled and oriented,
/// and by under 2 more for each time that it is scaled again.
template <std::size_t D, class Lanes>
HWY_INLINE Floats slip_of(const CentredBox<D, Lanes>& box, float frequency,
                          std::size_t rescalings) {
    const auto roundings = static_cast<float>(2 * (8 + 2 * rescalings));
    return box.remoteness * splat(std::abs(frequency) * (roundings * unit_rounding));
}

}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
