// What one octave of a smooth noise can be over a box. docs/architecture.md has the argument.
#if defined(KARST_NOISE_OCTAVE_BOUNDS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_NOISE_OCTAVE_BOUNDS_INL
#undef KARST_NOISE_OCTAVE_BOUNDS_INL
#else
#define KARST_NOISE_OCTAVE_BOUNDS_INL
#endif

#include "noise/src/fields.hpp"
#include "noise/src/lattice-inl.hpp"
#include "noise/src/noise_plan.hpp"
#include "noise/src/ranges-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {

/// A box as one octave sees it. Lengths are in that octave's cells.
template <std::size_t D, class Place>
struct OctaveBox {
    Place centre;        ///< On the lattice.
    Point<D> half_size;  ///< Along the axes of space; negative if the frequency is.
    Floats radius;
    Floats slip;  ///< See slip_of().
    std::uint32_t seed;
};

/// A value over a box. It lies in `range`, and also within `error` of the plane
/// `middle + dot(tilt, u)`, where each coordinate of u runs from -1 to 1 across the box.
template <std::size_t D>
struct Enclosure {
    Range range;
    Floats middle;
    Point<D> tilt;
    Floats error;  ///< Infinite where there is no such plane.
};

template <std::size_t D>
HWY_INLINE Enclosure<D> without_plane(const Range& range) {
    return {range, splat(0), zero_point<D>(), splat(infinity)};
}

/// How far a plane strays from its middle.
template <std::size_t D>
HWY_INLINE Floats rise_of(const Point<D>& tilt) {
    Floats rise = hn::Abs(tilt[0]);
    for (std::size_t axis = 1; axis < D; ++axis) {
        rise += hn::Abs(tilt[axis]);
    }
    return rise;
}

/// Whether a box is small enough for the value at its centre to be worth computing.
HWY_INLINE Mask worth_probing(const Field& field, Floats radius) {
    return radius < splat(1.25F * field.range / field.slope);
}

HWY_INLINE Range whole_range(const Field& field) {
    return around(splat(0), splat(field.range + field_rounding));
}

/// Bounds by the value at the centre and the greatest slope.
template <std::size_t D, class Noise, class Place>
HWY_INLINE Enclosure<D> enclose_by_slope(const OctaveBox<D, Place>& box) {
    constexpr Field field = Noise::field;
    const Floats radius = box.radius + box.slip;
    const Mask small = worth_probing(field, radius);
    if (hn::AllFalse(FloatTag(), small)) {
        return without_plane<D>(whole_range(field));
    }
    const Floats spread = radius * splat(field.slope) + splat(field_rounding);
    const Range local = around(Noise::sample(box.centre, box.seed), spread);
    return without_plane<D>(
        choose(small, intersect(local, whole_range(field)), whole_range(field)));
}

/// Bounds by the tangent plane at the centre and the greatest curvature as well.
template <std::size_t D, class Noise, class Place>
HWY_INLINE Enclosure<D> enclose_by_curvature(const OctaveBox<D, Place>& box,
                                             Orientation orientation) {
    constexpr Field field = Noise::field;
    const Floats radius = box.radius;
    const Mask small = worth_probing(field, radius + box.slip);
    if (hn::AllFalse(FloatTag(), small)) {
        return without_plane<D>(whole_range(field));
    }
    const Tangent<D> tangent = Noise::tangent(box.centre, box.seed, radius + box.slip);
    const Probe<D>& probe = tangent.probe;
    const Floats allowance =
        box.slip * splat(field.slope) + splat(2) * tangent.omitted + splat(field_rounding);
    const Floats bend = radius * (radius * splat(field.curvature / 2) + tangent.omitted_slope);
    Point<D> tilt = turn_back(orientation, probe.gradient);
    for (std::size_t axis = 0; axis < D; ++axis) {
        tilt[axis] *= box.half_size[axis];
    }
    const Floats spread = lesser(radius * splat(field.slope), rise_of(tilt) + bend) + allowance;
    const Range local = intersect(around(probe.value, spread), whole_range(field));
    return {choose(small, local, whole_range(field)), probe.value, tilt,
            choose(small, bend + allowance, splat(infinity))};
}

}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
