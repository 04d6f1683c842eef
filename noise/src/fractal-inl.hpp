// How a fractal shapes its octaves: at a point, and over a range of values.
#if defined(KARST_NOISE_FRACTAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_NOISE_FRACTAL_INL
#undef KARST_NOISE_FRACTAL_INL
#else
#define KARST_NOISE_FRACTAL_INL
#endif

#include "karst/noise/noise_settings.hpp"
#include "noise/src/ranges-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {

/// A triangle wave from 0 to 1 for a positive phase, and a sawtooth from -2 to 0 for a negative.
HWY_INLINE Floats ping_pong(Floats phase) {
    const Floats rest = phase - hn::Trunc(phase * splat(0.5F)) * splat(2);
    return choose(rest < splat(1), rest, splat(2) - rest);
}

HWY_INLINE Range ping_pong(const Range& phase) {
    const Floats half = splat(0.5F);
    const Range ends = between(ping_pong(phase.min), ping_pong(phase.max));
    const Mask one_period = hn::Trunc(phase.min * half) == hn::Trunc(phase.max * half);
    const Mask no_peak = hn::Floor(greater(phase.min, splat(0)) * half + half) ==
                         hn::Floor(greater(phase.max, splat(0)) * half + half);
    const Floats trough = choose(phase.min > splat(-2), lesser(ends.min, splat(0)), splat(-2));
    const Range wave = choose(one_period, ends, Range{trough, greater(ends.max, splat(0))});
    return {wave.min, choose(no_peak, wave.max, splat(1))};
}

/// What an octave adds, before its amplitude.
HWY_INLINE Floats shaped(FractalType fractal, float ping_pong_strength, Floats value) {
    if (fractal == FractalType::ridged) {
        return splat(1) - hn::Abs(value + value);
    }
    if (fractal == FractalType::ping_pong) {
        const Floats wave = ping_pong((value + splat(1)) * splat(ping_pong_strength));
        return wave + wave - splat(1);
    }
    return value;
}

HWY_INLINE Range shaped(FractalType fractal, float ping_pong_strength, const Range& value) {
    if (fractal == FractalType::ridged) {
        const Floats least = greater(greater(value.min, hn::Neg(value.max)), splat(0));
        return plus(times(Range{least, magnitude(value)}, -2), 1);
    }
    if (fractal == FractalType::ping_pong) {
        return plus(times(ping_pong(times(plus(value, 1), ping_pong_strength)), 2), -1);
    }
    return value;
}

/// By how much a shaped octave scales those after it. It never falls as `shape` rises.
template <std::size_t D>
HWY_INLINE Floats damping_by(Floats shape, float weighted_strength) {
    // FastNoiseLite caps the height in 2D only.
    const Floats height = D == 2 ? lesser(splat(1), shape) : shape;
    return splat(1) + splat(weighted_strength / 2) * (height - splat(1));
}

}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
