// Sine, cosine, arctangent and power from basic arithmetic alone, since the system's differ
// between machines. The polynomials are plain Taylor series on a reduced argument.
#if defined(KARST_GRAPH_TRANSCENDENTAL_OPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_GRAPH_TRANSCENDENTAL_OPS_INL
#undef KARST_GRAPH_TRANSCENDENTAL_OPS_INL
#else
#define KARST_GRAPH_TRANSCENDENTAL_OPS_INL
#endif

#include <numbers>

#include "graph/src/kernels/arithmetic_ops-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::graph::HWY_NAMESPACE {

inline constexpr float pi = std::numbers::pi_v<float>;

/// Coefficients from the constant term up.
template <class... Higher>
HWY_INLINE Float polynomial(Float x, float lowest, Higher... higher) {
    if constexpr (sizeof...(higher) == 0) {
        return splat(lowest);
    } else {
        return splat(lowest) + x * polynomial(x, higher...);
    }
}

HWY_INLINE Float negated_where(Mask mask, Float x) {
    return choose(mask, hn::Neg(x), x);
}

/// sin(x + pi * shift), for a shift of 0 or 1/2. Level beyond ±largest_whole.
HWY_INLINE Float shifted_sine(Float angle, float shift) {
    // Pi in pieces of at most 11 bits, and the count of half turns in two of at most 13: each
    // product is then exact, and the remainder keeps its precision at any angle.
    constexpr std::array<float, 4> pi_pieces{0x1.92p+1F, 0x1.fb4p-11F, 0x1.444p-23F,
                                             0x1.68c234p-38F};
    const Float x = limit(angle, -largest_whole, largest_whole);
    const Float coarse = hn::Round(x * splat(1 / pi / 4096)) * splat(4096);
    const Float head = x - coarse * splat(pi_pieces[0]);
    const Float rough = head - coarse * splat(pi_pieces[1]) - coarse * splat(pi_pieces[2]);
    const Float half_turns = hn::Round(rough * splat(1 / pi) + splat(shift));
    const Float fine = half_turns - splat(shift);

    Float rest = head - fine * splat(pi_pieces[0]);
    for (std::size_t piece = 1; piece < pi_pieces.size(); ++piece) {
        rest = rest - coarse * splat(pi_pieces[piece]) - fine * splat(pi_pieces[piece]);
    }
    const Float square = rest * rest;
    const Float sine = rest + rest * square *
                                  polynomial(square, -1.0F / 6, 1.0F / 120, -1.0F / 5040,
                                             1.0F / 362880, -1.0F / 39916800);
    return limit(negated_where(is_odd(to_int(half_turns)), sine), -1, 1);
}

/// The range of a wave over `x`, from its values and slopes at the two ends.
HWY_INLINE Range wave_range(const Range& x, const Range& values, const Range& slopes) {
    // Less than half a turn holds at most one peak or trough, where the slope changes sign.
    const Float error = splat(1e-5F);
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
        Float angle = t * polynomial(t * t, 1.0F, -1.0F / 3, 1.0F / 5, -1.0F / 7, 1.0F / 9,
                                     -1.0F / 11, 1.0F / 13, -1.0F / 15);
        angle = choose(near_diagonal, angle + splat(pi / 4), angle);
        angle = choose(up > across, splat(pi / 2) - angle, angle);
        angle = choose(x < splat(0), splat(pi) - angle, angle);
        return negated_where(y < splat(0), angle);
    }
    static Range range(const Range& y, const Range& x) {
        const Mask crosses_cut = hn::And(holds_zero(y), x.min <= splat(0));
        const Range corners = widened(over_corners<Arctangent>(y, x), splat(1e-5F));
        return choose(crosses_cut, fixed_range(-pi, pi), corners);
    }
};

/// For x of 0 or more; what is smaller than a normal float counts as the smallest one.
HWY_INLINE Float log2(Float x) {
    const Int bits = hn::BitCast(
        Ints{}, limit(x, std::numeric_limits<float>::min(), std::numeric_limits<float>::max()));
    // Split so that the mantissa lies between the square roots of 1/2 and 2.
    const Int exponent = hn::ShiftRight<23>(bits - splat_int(0x3f3504f3));
    const Float mantissa = hn::BitCast(Floats{}, bits - hn::ShiftLeft<23>(exponent));
    const Float s = (mantissa - splat(1)) / (mantissa + splat(1));
    const Float half_log = s * polynomial(s * s, 1.0F, 1.0F / 3, 1.0F / 5, 1.0F / 7, 1.0F / 9);
    return to_float(exponent) + half_log * splat(2 * std::numbers::log2e_v<float>);
}

/// 0 below the normal floats, and infinity from 2^127.5 up.
HWY_INLINE Float exp2(Float x) {
    const Float limited = limit(x, -127, 128);
    const Float whole = hn::Round(limited);
    const Float t = (limited - whole) * splat(std::numbers::ln2_v<float>);
    const Float series = polynomial(t, 1.0F, 1.0F, 1.0F / 2, 1.0F / 6, 1.0F / 24, 1.0F / 120,
                                    1.0F / 720, 1.0F / 5040);
    return series * hn::BitCast(Floats{}, hn::ShiftLeft<23>(to_int(whole) + splat_int(127)));
}

/// As C's pow, except that 0 to a negative power is 0, like any division by 0.
struct Power {
    static Float value(Float x, Float exponent) {
        const Float size = choose(is_zero(x), hn::IfThenElseZero(is_zero(exponent), splat(1)),
                                  exp2(exponent * log2(hn::Abs(x))));
        const Mask odd = is_odd(to_int(hn::Floor(limit(exponent, -largest_whole, largest_whole))));
        const Float of_negative = choose(hn::Floor(exponent) == exponent, negated_where(odd, size),
                                         splat(std::numeric_limits<float>::quiet_NaN()));
        return choose(x < splat(0), of_negative, size);
    }
    static Range range(const Range& x, const Range& exponent) {
        const Mask monotonic =
            hn::Or(x.min > splat(0), hn::And(is_zero(x.min), exponent.min > splat(0)));
        const Range corners = over_corners<Power>(x, exponent);
        // An error in the logarithm is multiplied by the exponent, up to about 128 roundings.
        const Float tiny = splat(4 * std::numeric_limits<float>::min());
        const Range sound{hn::Max(corners.min * splat(0.9998F) - tiny, splat(0)),
                          corners.max * splat(1.0002F) + tiny};
        const Mask no_overflow = corners.max < splat(1e38F);
        return choose(hn::And(monotonic, no_overflow), sound, unknown_range());
    }
};

}  // namespace karst::graph::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
