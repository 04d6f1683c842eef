// Sine, cosine, arctangent and power over the series of series-inl.hpp.
#if defined(KARST_GRAPH_TRANSCENDENTAL_OPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_GRAPH_TRANSCENDENTAL_OPS_INL
#undef KARST_GRAPH_TRANSCENDENTAL_OPS_INL
#else
#define KARST_GRAPH_TRANSCENDENTAL_OPS_INL
#endif

#include <numbers>

#include "graph/src/kernels/arithmetic_ops-inl.hpp"
#include "graph/src/kernels/series-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS {

/// The range of a wave over `x`, from its values and slopes at the two ends.
HWY_INLINE Range wave_range(const Range& x, const Range& values, const Range& slopes) {
    // Less than half a turn holds at most one peak or trough, where the slope changes sign.
    const Float error = splat(series_error);
    const Mask wide = x.max - x.min > splat(3);
    const Mask peak = hn::And(slopes.min > hn::Neg(error), slopes.max < error);
    const Mask trough = hn::And(slopes.min<error, slopes.max> hn::Neg(error));
    const Range ends = widened(hull(values.min, values.max), error);
    return {choose(hn::Or(wide, trough), splat(-1), hn::Max(ends.min, splat(-1))),
            choose(hn::Or(wide, peak), splat(1), hn::Min(ends.max, splat(1)))};
}

struct Sine {
    static Float value(Float x) { return shifted_sine(x, 0); }
    static Range range(const Range& x) {
        return wave_range(x, {value(x.min), value(x.max)},
                          {shifted_sine(x.min, 0.5F), shifted_sine(x.max, 0.5F)});
    }
};

struct Cosine {
    static Float value(Float x) { return shifted_sine(x, 0.5F); }
    static Range range(const Range& x) {
        return wave_range(x, {value(x.min), value(x.max)},
                          {hn::Neg(Sine::value(x.min)), hn::Neg(Sine::value(x.max))});
    }
};

/// The angle of (x, y), from -pi to pi; 0 at the origin.
struct Arctangent {
    static Float value(Float y, Float x) {
        const Float across = hn::Abs(x);
        const Float up = hn::Abs(y);
        const Float ratio = Divide::value(lesser(across, up), greater(across, up));
        // Past tan(pi / 8), measure from the diagonal, where the series converges fast.
        const Mask near_diagonal = ratio > splat(0.41421356F);
        const Float t = choose(near_diagonal, (ratio - splat(1)) / (ratio + splat(1)), ratio);
        Float angle = small_arctangent(t);
        angle = choose(near_diagonal, angle + splat(pi / 4), angle);
        angle = choose(up > across, splat(pi / 2) - angle, angle);
        angle = choose(x < splat(0), splat(pi) - angle, angle);
        return negated_where(y < splat(0), angle);
    }
    static Range range(const Range& y, const Range& x) {
        const Mask crosses_cut = hn::And(holds_zero(y), x.min <= splat(0));
        const Range corners = widened(over_corners<Arctangent>(y, x), splat(series_error));
        return choose(crosses_cut, fixed_range(-pi, pi), corners);
    }
};

/// As C's pow, except that 0 to a negative power is 0, like any division by 0.
struct Power {
    static Float value(Float x, Float exponent) {
        const Float size = choose(is_zero(x), hn::IfThenElseZero(is_zero(exponent), splat(1)),
                                  exp2(exponent * log2(hn::Abs(x))));
        const Mask odd = is_odd(hn::Floor(limit(exponent, -largest_whole, largest_whole)));
        const Float of_negative = choose(hn::Floor(exponent) == exponent, negated_where(odd, size),
                                         splat(std::numeric_limits<float>::quiet_NaN()));
        return choose(x < splat(0), of_negative, size);
    }
    static Range range(const Range& x, const Range& exponent) {
        const Mask monotonic =
            hn::Or(x.min > splat(0), hn::And(is_zero(x.min), exponent.min > splat(0)));
        const Range corners = over_corners<Power>(x, exponent);
        // An error in the logarithm is multiplied by the exponent, up to about 128 roundings.
        const Float tiny = splat(4 * std::numeric_limits<Number>::min());
        const Range sound{hn::Max(corners.min * splat(1 - 20 * series_error) - tiny, splat(0)),
                          corners.max * splat(1 + 20 * series_error) + tiny};
        const Mask no_overflow = corners.max < splat(1e38F);
        return choose(hn::And(monotonic, no_overflow), sound, unknown_range());
    }
};

}  // namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS
HWY_AFTER_NAMESPACE();

#endif
