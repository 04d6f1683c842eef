// The vector types that kernels are written in, and steps whose bits are the same on every target.
#if defined(KARST_GRAPH_VECTOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_GRAPH_VECTOR_INL
#undef KARST_GRAPH_VECTOR_INL
#else
#define KARST_GRAPH_VECTOR_INL
#endif

#include <hwy/highway.h>

#include <limits>

#include "graph/src/kernels/kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::graph::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, max_lanes>;
using Ints = hn::RebindToSigned<Floats>;
using Float = hn::Vec<Floats>;
using Int = hn::Vec<Ints>;
using Mask = hn::Mask<Floats>;

inline constexpr std::size_t lanes = hn::MaxLanes(Floats{});
inline constexpr float infinity = std::numeric_limits<float>::infinity();

/// Up to here floats hold every whole number.
inline constexpr float largest_whole = 16777216.0F;

struct Range {
    Float min;
    Float max;
};

// clang-format off
HWY_INLINE Float splat(float value) { return hn::Set(Floats{}, value); }
HWY_INLINE Int splat_int(std::int32_t value) { return hn::Set(Ints{}, value); }
HWY_INLINE Float load(const float* from) { return hn::Load(Floats{}, from); }
HWY_INLINE void store(Float value, float* to) { hn::Store(value, Floats{}, to); }
HWY_INLINE Float choose(Mask mask, Float yes, Float no) { return hn::IfThenElse(mask, yes, no); }
HWY_INLINE Mask is_zero(Float x) { return x == splat(0); }

// Targets differ in what Min and Max make of NaN; these give `b`.
HWY_INLINE Float lesser(Float a, Float b) { return choose(a < b, a, b); }
HWY_INLINE Float greater(Float a, Float b) { return choose(a > b, a, b); }
// clang-format on

/// NaN gives `low`.
HWY_INLINE Float limit(Float x, float low, float high) {
    return lesser(greater(x, splat(low)), splat(high));
}

/// For a whole number within the range of 32 bits.
HWY_INLINE Int to_int(Float whole) {
    return hn::ConvertTo(Ints{}, whole);
}

HWY_INLINE Float to_float(Int whole) {
    return hn::ConvertTo(Floats{}, whole);
}

HWY_INLINE Mask is_odd(Int whole) {
    return hn::RebindMask(Floats{}, hn::TestBit(whole, splat_int(1)));
}

HWY_INLINE Range load(const RangeOperand& operand, std::size_t index) {
    return {load(operand.min.at(index)), load(operand.max.at(index))};
}

HWY_INLINE Range choose(Mask mask, const Range& yes, const Range& no) {
    return {choose(mask, yes.min, no.min), choose(mask, yes.max, no.max)};
}

HWY_INLINE Range fixed_range(float min, float max) {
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
    return size * splat(2e-6F) + splat(std::numeric_limits<float>::min());
}

}  // namespace karst::graph::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
