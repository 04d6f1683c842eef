// What one octave of cellular noise can be over a box. docs/architecture.md has the argument.
#if defined(KARST_NOISE_CELLULAR_BOUNDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_NOISE_CELLULAR_BOUNDS_INL
#undef KARST_NOISE_CELLULAR_BOUNDS_INL
#else
#define KARST_NOISE_CELLULAR_BOUNDS_INL
#endif

#include "noise/src/cellular_noise-inl.hpp"
#include "noise/src/octave_bounds-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {

/// The most that a distance, or any smaller one, grows when the sample moves by `radius`.
template <std::size_t D>
HWY_INLINE Floats growth_of(CellularDistance measure, Floats distance, Floats radius) {
    const Floats manhattan = radius * splat(std::sqrt(static_cast<float>(D)));
    const Floats square = radius * (radius + splat(2) * hn::Sqrt(distance));
    const Floats rounding = (distance + splat(1)) * splat(field_rounding);
    switch (measure) {
        case CellularDistance::euclidean:
            return radius + rounding;
        case CellularDistance::euclidean_squared:
            return square + rounding;
        case CellularDistance::manhattan:
            return manhattan + rounding;
        case CellularDistance::hybrid:
            break;
    }
    return manhattan + square + rounding;
}

/// The range of the distance to the nearest or second nearest point, from that at the centre.
/// Unless the box is in `one_cell`, points come into the search and drop out of it.
template <std::size_t D>
HWY_INLINE Range distance_range(const NoisePlan& plan, Floats distance, Floats radius,
                                Mask one_cell) {
    const CellularDistance measure = plan.settings.cellular_distance;
    const Floats unseen = choose(one_cell, splat(infinity), splat(plan.cellular.min_unseen));
    const Floats least = lesser(distance, unseen);
    const Floats most = distance + growth_of<D>(measure, distance, radius);
    return {least - growth_of<D>(measure, least, radius),
            choose(most < unseen, most, splat(infinity))};
}

/// The same operations as CellularNoise::sample(), so rounding needs no allowance.
HWY_INLINE Range combine_distances(CellularResult result, const Range& first, const Range& second) {
    switch (result) {
        case CellularResult::distance2:
            return second;
        case CellularResult::distance2_add:
            return times(plus(second, first), 0.5F);
        case CellularResult::distance2_sub:
            return {greater(second.min - first.max, splat(0)), second.max - first.min};
        case CellularResult::distance2_mul:
            return times(times(second, first), 0.5F);
        case CellularResult::distance2_div:
            // With much jitter two points may meet, and the quotient there is NaN.
            return {first.min / second.max,
                    choose(second.min > splat(0), lesser(first.max / second.min, splat(1)),
                           splat(infinity))};
        default:
            return first;
    }
}

template <std::size_t D, class Place>
HWY_INLINE Range cellular_range(const NoisePlan& plan, const OctaveBox<D, Place>& box) {
    const CellularLimits& limits = plan.cellular;
    Range first{splat(0), splat(limits.max_nearest)};
    Range second{splat(limits.min_second), splat(limits.max_second)};
    Range cell_value{splat(-1), splat(1)};
    const Floats radius = box.radius + box.slip;
    const Mask small = radius < splat(0.75F);
    if (!hn::AllFalse(FloatTag(), small)) {
        Mask one_cell = small;
        for (const Floats& coordinate : box.centre) {
            const Floats extent = hn::Abs(coordinate - nearest_whole(coordinate)) + radius;
            one_cell = hn::And(one_cell, extent < splat(0.5F - field_rounding));
        }
        const NearestPoints centre = CellularNoise<D>(plan).find(box.centre, box.seed);
        const Range local_first = distance_range<D>(plan, centre.first, radius, one_cell);
        const Range local_second = distance_range<D>(plan, centre.second, radius, one_cell);
        first = choose(small, intersect(local_first, first), first);
        second = choose(small, intersect(local_second, second), second);
        const Mask one_owner = hn::And(small, local_first.max < local_second.min);
        const Floats value = to_signed_unit(centre.first_hash);
        cell_value = choose(one_owner, Range{value, value}, cell_value);
    }
    if (plan.settings.cellular_result == CellularResult::cell_value) {
        return cell_value;
    }
    return plus(combine_distances(plan.settings.cellular_result, first, second), -1);
}

}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
