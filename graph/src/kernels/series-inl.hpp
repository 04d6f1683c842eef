// Sine, arctangent, logarithm and exponential from basic arithmetic alone, since the system's
// differ between machines. They are plain Taylor series on a reduced argument.
#if defined(KARST_GRAPH_SERIES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_GRAPH_SERIES_INL
#undef KARST_GRAPH_SERIES_INL
#else
#define KARST_GRAPH_SERIES_INL
#endif

#include <array>
#include <limits>
#include <numbers>

#include "graph/src/kernels/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS {

inline constexpr Number pi = std::numbers::pi_v<Number>;

/// More than the error of a sine or an arctangent.
inline constexpr auto series_error = static_cast<Number>(in_doubles ? 1e-12 : 1e-5);

/// Coefficients from the constant term up.
template <class... Higher>
HWY_INLINE Float polynomial(Float x, Number lowest, Higher... higher) {
    if constexpr (sizeof...(higher) == 0) {
        return splat(lowest);
    } else {
        return splat(lowest) + x * polynomial(x, higher...);
    }
}

HWY_INLINE Float negated_where(Mask mask, Float x) {
    return choose(mask, hn::Neg(x), x);
}

#if KARST_NUMBER_BITS == 32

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
    return limit(negated_where(is_odd(half_turns), sine), -1, 1);
}

/// Up to tan(pi / 8).
HWY_INLINE Float small_arctangent(Float t) {
    return t * polynomial(t * t, 1.0F, -1.0F / 3, 1.0F / 5, -1.0F / 7, 1.0F / 9, -1.0F / 11,
                          1.0F / 13, -1.0F / 15);
}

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

#else

/// The same as for floats. It is level beyond ±2^40, up to where the products are exact.
HWY_INLINE Float shifted_sine(Float angle, float shift) {
    Float rest = limit(angle, -0x1p40, 0x1p40);
    const Float half_turns = hn::Round(rest * splat(1 / pi) + splat(shift));
    for (const double piece : {0x1.92p+1, 0x1.fb4p-11, 0x1.444p-23, 0x1.68c234c4c6629p-38}) {
        rest = rest - (half_turns - splat(shift)) * splat(piece);
    }
    const Float square = rest * rest;
    const Float series =
        polynomial(square, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800,
                   1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000);
    return limit(negated_where(is_odd(half_turns), rest + rest * square * series), -1, 1);
}

HWY_INLINE Float small_arctangent(Float t) {
    return t * polynomial(t * t, 1.0, -1.0 / 3, 1.0 / 5, -1.0 / 7, 1.0 / 9, -1.0 / 11, 1.0 / 13,
                          -1.0 / 15, 1.0 / 17, -1.0 / 19, 1.0 / 21, -1.0 / 23, 1.0 / 25, -1.0 / 27,
                          1.0 / 29, -1.0 / 31);
}

using Longs = hn::RebindToUnsigned<Floats>;

/// Its lowest bits hold any whole number that is added to it.
inline constexpr double bit_holder = 0x1p52;

HWY_INLINE Float log2(Float x) {
    using Limits = std::numeric_limits<double>;
    const auto bits = hn::BitCast(Longs{}, limit(x, Limits::min(), Limits::max()));
    // The offset moves the split to the square root of 2; the exponent keeps its bias of 1,023.
    const auto biased = hn::ShiftRight<52>(bits + hn::Set(Longs{}, 0x00095f619980c433U));
    const Float mantissa = hn::BitCast(
        Floats{}, bits - hn::ShiftLeft<52>(biased) + hn::Set(Longs{}, 0x3ff0000000000000U));
    const Float exponent = hn::BitCast(Floats{}, biased | hn::BitCast(Longs{}, splat(bit_holder))) -
                           splat(bit_holder + 1023);
    const Float s = (mantissa - splat(1)) / (mantissa + splat(1));
    const Float half_log = s * polynomial(s * s, 1.0, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11,
                                          1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19);
    return exponent + half_log * splat(2 * std::numbers::log2e);
}

/// 0 below the normal doubles, and infinity from 2^1023.5 up.
HWY_INLINE Float exp2(Float x) {
    const Float limited = limit(x, -1023, 1024);
    const Float whole = hn::Round(limited);
    const Float t = (limited - whole) * splat(std::numbers::ln2);
    const Float series =
        polynomial(t, 1.0, 1.0, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040,
                   1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600);
    const auto biased = hn::BitCast(Longs{}, whole + splat(bit_holder + 1023));
    return series * hn::BitCast(Floats{}, hn::ShiftLeft<52>(biased));
}

#endif

}  // namespace karst::graph::HWY_NAMESPACE::KARST_NUMBERS
HWY_AFTER_NAMESPACE();

#endif
