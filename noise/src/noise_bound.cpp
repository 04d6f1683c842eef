// Noise over boxes: adds up what the octaves can be.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "noise/src/noise_bound.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/src/simd_dispatch.hpp"
#include "noise/src/cellular_bounds-inl.hpp"
#include "noise/src/fractal-inl.hpp"
#include "noise/src/grid_noise-inl.hpp"
#include "noise/src/noise_plan.hpp"
#include "noise/src/octave_bounds-inl.hpp"
#include "noise/src/simplex_noise-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {
namespace {

template <std::size_t D, class Place>
HWY_INLINE Enclosure<D> enclose_octave(const NoisePlan& plan, const OctaveBox<D, Place>& box) {
    using Simplex = SimplexNoise<D, SimplexLattice<D>>;
    using SmoothSimplex = SimplexNoise<D, SmoothSimplexLattice<D>>;
    switch (plan.settings.type) {
        case NoiseType::simplex:
            return enclose_by_curvature<D, Simplex>(box, plan.orientation);
        case NoiseType::smooth_simplex:
            return enclose_by_curvature<D, SmoothSimplex>(box, plan.orientation);
        case NoiseType::perlin:
            return enclose_by_curvature<D, PerlinNoise<D>>(box, plan.orientation);
        case NoiseType::value_cubic:
            return enclose_by_slope<D, CubicValueNoise<D>>(box);
        case NoiseType::value:
            return enclose_by_slope<D, ValueNoise<D>>(box);
        case NoiseType::cellular:
            break;
    }
    return without_plane<D>(cellular_range(plan, box));
}

template <std::size_t D>
HWY_INLINE Enclosure<D> shaped_enclosure(const NoiseSettings& settings, const Enclosure<D>& value) {
    const Range range = shaped(settings.fractal, settings.ping_pong_strength, value.range);
    if (settings.fractal == FractalType::ping_pong) {
        return without_plane<D>(range);
    }
    if (settings.fractal == FractalType::ridged) {
        // A ridge has a plane on either side of its crest.
        const Mask negative = value.range.max < splat(0);
        const Mask one_side = hn::Or(negative, value.range.min > splat(0));
        const Floats slope = choose(negative, splat(2), splat(-2));
        return {range, splat(1) + slope * value.middle, scaled(value.tilt, slope),
                choose(one_side, value.error + value.error, splat(infinity))};
    }
    return value;
}

/// Adds ranges, and beside them planes, whose tilts may cancel.
template <std::size_t D>
HWY_INLINE void add_term(Enclosure<D>& sum, const Enclosure<D>& term, float amplitude) {
    sum.range = plus(sum.range, times(term.range, amplitude));
    // A level plane through the range is better than a poor fit. About half of a tilt cancels.
    const Floats half_range = (term.range.max - term.range.min) * splat(0.5F);
    const Mask fits = term.error + rise_of(term.tilt) * splat(0.5F) < half_range;
    sum.middle += choose(fits, term.middle, term.range.min + half_range) * splat(amplitude);
    sum.error += choose(fits, term.error, half_range) * splat(std::abs(amplitude));
    for (std::size_t axis = 0; axis < D; ++axis) {
        sum.tilt[axis] += hn::IfThenElseZero(fits, term.tilt[axis] * splat(amplitude));
    }
}

struct Bound {
    Range range;
    Mask known;
};

template <std::size_t D, class Lanes>
HWY_INLINE Bound bound_box(const NoisePlan& plan, const CentredBox<D, Lanes>& box) {
    const NoiseSettings& settings = plan.settings;
    std::array<Lanes, D> centre =
        orient(plan.orientation, scaled_by(box.centre, settings.frequency));
    using Place = decltype(for_kernels(centre));
    Enclosure<D> sum{{splat(0), splat(0)}, splat(0), zero_point<D>(), splat(0)};
    Range damping{splat(1), splat(1)};
    Floats size = splat(0);  // At least any partial sum; not finite if an octave's range is not.
    for (std::size_t i = 0; i < plan.octaves.size(); ++i) {
        const Octave& octave = plan.octaves[i];
        const OctaveBox<D, Place> octave_box{for_kernels(centre),
                                             scaled(box.half_size, splat(octave.frequency)),
                                             box.radius * splat(std::abs(octave.frequency)),
                                             slip_of(box, octave.frequency, i), octave.seed};
        const Enclosure<D> value = enclose_octave(plan, octave_box);
        Enclosure<D> term = shaped_enclosure(settings, value);
        Floats term_size = magnitude(term.range) + splat(1) + value.range.max * splat(0);
        if (plan.weighted) {
            const Range shape = term.range;
            term = without_plane<D>(times(shape, damping));
            term_size *= magnitude(damping);
            damping = times(damping, Range{damping_by<D>(shape.min, settings.weighted_strength),
                                           damping_by<D>(shape.max, settings.weighted_strength)});
        }
        add_term(sum, term, octave.amplitude);
        size += term_size * splat(std::abs(octave.amplitude));
        centre = scaled_by(centre, settings.lacunarity);
    }
    const Range range = intersect(around(sum.middle, rise_of(sum.tilt) + sum.error), sum.range);
    const auto roundings = static_cast<float>(8 * (plan.octaves.size() + 2));
    const Floats farthest = box.remoteness * splat(plan.top_frequency);
    return {widened(range, size * splat(roundings * unit_rounding)),
            size + farthest < splat(huge_magnitude)};
}

template <std::size_t D, class Number>
void bound_boxes(const NoisePlan& plan, const BoxArrays<D, Number>& boxes, std::size_t count,
                 IntervalArrays<float> values) {
    for (std::size_t first = 0; first < count; first += lane_count) {
        const Bound bound = bound_box(plan, centred(load_boxes(boxes, first, count)));
        store_range(bound.range, bound.known, values, first, count);
    }
}

template <std::size_t D>
BoundKernels<D> bound_kernels_here() {
    return {&bound_boxes<D, float>, &bound_boxes<D, double>};
}

}  // namespace
}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::noise {

template <std::size_t D>
BoundKernels<D> bound_kernels(SimdLevel level) {
    return KARST_SIMD_SELECT(level, bound_kernels_here<D>)();
}

template BoundKernels<2> bound_kernels<2>(SimdLevel level);
template BoundKernels<3> bound_kernels<3>(SimdLevel level);

}  // namespace karst::noise
#endif
