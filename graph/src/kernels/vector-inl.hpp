// The vector types that kernels are written in, and steps whose bits are the same on every target.
//
// Kernels are compiled twice: by float_kernels.cpp and by double_kernels.cpp. Each says in
// KARST_NUMBERS which namespace they go in, and in KARST_NUMBER_BITS how wide a lane of a Float is.
#if defined(KARST_GRAPH_VECTOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_GRAPH_VECTOR_INL
#undef KARST_GRAPH_VECTOR_INL
#else
#define KARST_GRAPH_VECTOR_INL
#endif

#include <hwy/highway.h>

#include <limits>

#include <type_traits>
#include "graph/src/kernels/kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS {

namespace hn = hwy::HWY_NAMESPACE;

using Number = std::conditional_t<KARST_NUMBER_BITS == 64, double, float>;
using Floats = hn::CappedTag<Number, max_lanes>;
using Ints = hn::Rebind<std::int32_t, Floats>;
using Words = hn::RebindToUnsigned<Ints>;
using Singles = hn::Rebind<float, Floats>;  ///< As many floats as a Float has lanes.
using Float = hn::Vec<Floats>;
using Int = hn::Vec<Ints>;
using Mask = hn::Mask<Floats>;

inline constexpr std::size_t lanes = hn::MaxLanes(Floats{});
inline constexpr bool in_doubles = std::is_same_v<Number, double>;
inline constexpr Number infinity = std::numeric_limits<Number>::infinity();

/// Up to here whole numbers fit both a Number and an Int.
inline constexpr auto largest_whole = static_cast<Number>(in_doubles ? 0x1p31 : 0x1p24);

/// More than the relative error of a dozen roundings.
inline constexpr auto dozen_roundings = static_cast<Number>(in_doubles ? 4e-15 : 2e-6);

struct Range {
    Float min;
    Float max;
};

// clang-format off
template <class Value>
HWY_INLINE Float splat(Value value) { return hn::Set(Floats{}, static_cast<Number>(value)); }
HWY_INLINE Int splat_int(std::int32_t value) { return hn::Set(Ints{}, value); }
HWY_INLINE Float load(const Number* from) { return hn::Load(Floats{}, from); }
HWY_INLINE void store(Float value, Number* to) { hn::Store(value, Floats{}, to); }
HWY_INLINE Float choose(Mask mask, Float yes, Float no) { return hn::IfThenElse(mask, yes, no); }
HWY_INLINE Mask is_zero(Float x) { return x == splat(0); }

// Targets differ in what Min and Max make of NaN; these give `b`.
HWY_INLINE Float lesser(Float a, Float b) { return choose(a < b, a, b); }
HWY_INLINE Float greater(Float a, Float b) { return choose(a > b, a, b); }
// clang-format on

/// NaN gives `low`.
template <class Low, class High>
HWY_INLINE Float limit(Float x, Low low, High high) {
    return lesser(greater(x, splat(low)), splat(high));
}

/// Between any two types of lane.
template <class Tag, class Vector>
HWY_INLINE hn::Vec<Tag> convert(Tag tag, Vector from) {
    using From = hn::TFromV<Vector>;
    using To = hn::TFromD<Tag>;
    if constexpr (std::is_same_v<From, To>) {
        return from;
    } else if constexpr (sizeof(From) < sizeof(To)) {
        return hn::PromoteTo(tag, from);
    } else if constexpr (sizeof(From) > sizeof(To)) {
        return hn::DemoteTo(tag, from);
    } else {
        return hn::ConvertTo(tag, from);
    }
}

/// For a whole number within the range of 32 bits.
HWY_INLINE Int to_int(Float whole) {
    return convert(Ints{}, whole);
}

HWY_INLINE Float to_float(Int whole) {
    return convert(Floats{}, whole);
}

/// For a whole number.
HWY_INLINE Mask is_odd(Float whole) {
#if KARST_NUMBER_BITS == 32
    return hn::RebindMask(Floats{}, hn::TestBit(to_int(whole), splat_int(1)));
#else
    const Float half = whole * splat(0.5F);
    return hn::Floor(half) < half;
#endif
}

HWY_INLINE Float load(const Operand& operand, std::size_t index) {
    return load(operand.at<Number>(index));
}

HWY_INLINE Range load(const RangeOperand& operand, std::size_t index) {
    return {load(operand.min, index), load(operand.max, index)};
}

HWY_INLINE Range choose(Mask mask, const Range& yes, const Range& no) {
    return {choose(mask, yes.min, no.min), choose(mask, yes.max, no.max)};
}

template <class Min, class Max>
HWY_INLINE Range fixed_range(Min min, Max max) {
    return {splat(min), splat(max)};
}

HWY_INLINE Range unknown_range() {
    return fixed_range(-infinity, infinity);
}

HWY_INLINE Mask is_known(const Range& range) {
    return hn::And(hn::Abs(range.min) < splat(infinity), hn::Abs(range.max) < splat(infinity));
}

HWY_INLINE Mask is_point(const Range& range) {
    return range.min == range.max;
}

HWY_INLINE Mask holds_zero(const Range& range) {
    return hn::And(range.min <= splat(0), range.max >= splat(0));
}

HWY_INLINE Float magnitude(const Range& range) {
    return hn::Max(hn::Abs(range.min), hn::Abs(range.max));
}

/// For values that are not NaN.
HWY_INLINE Range hull(Float a, Float b) {
    return {hn::Min(a, b), hn::Max(a, b)};
}

HWY_INLINE Range hull(const Range& a, const Range& b) {
    return {hn::Min(a.min, b.min), hn::Max(a.max, b.max)};
}

HWY_INLINE Range widened(const Range& range, Float margin) {
    return {range.min - margin, range.max + margin};
}

/// More than the error of a dozen roundings among numbers of this size.
HWY_INLINE Float rounding_error(Float size) {
    return size * splat(dozen_roundings) + splat(std::numeric_limits<Number>::min());
}

}  // namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS
HWY_AFTER_NAMESPACE();

#endif
