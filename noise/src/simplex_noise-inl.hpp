// One octave of OpenSimplex2 or OpenSimplex2S.
#if defined(KARST_NOISE_SIMPLEX_NOISE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_NOISE_SIMPLEX_NOISE_INL
#undef KARST_NOISE_SIMPLEX_NOISE_INL
#else
#define KARST_NOISE_SIMPLEX_NOISE_INL
#endif

#include "noise/src/gradients-inl.hpp"
#include "noise/src/simplex_lattices-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {

template <std::size_t D>
struct ValueTerms {
    Floats value;

    HWY_INLINE void add(Words key, const Point<D>& offset, Floats falloff) {
        value += weight_of(falloff) * ramp_of(offset, gradient_of<D>(key));
    }

    static HWY_INLINE void omit(Floats /*falloff*/, Floats /*gate*/) {}
};

template <std::size_t D>
struct ProbeTerms {
    Floats leeway;  ///< A falloff that is positive in the box is at most this much less here.
    float omitted_falloff;
    Probe<D> sum;
    Floats omitted;  ///< As multiples of the Field's limits.
    Floats omitted_slope;

    HWY_INLINE void add(Words key, const Point<D>& offset, Floats falloff) {
        const Point<D> gradient = gradient_of<D>(key);
        const Floats ramp = ramp_of(offset, gradient);
        const Floats reached = greater(splat(0), falloff);
        const Floats cube = reached * reached * reached;
        const Floats weight = cube * reached;
        const Floats fading = cube * splat(-8) * ramp;
        sum.value += weight * ramp;
        for (std::size_t axis = 0; axis < D; ++axis) {
            sum.gradient[axis] += weight * gradient[axis] + fading * offset[axis];
        }
    }

    HWY_INLINE void omit(Floats falloff, Floats gate) {
        const Floats most = lesser((falloff + leeway) * splat(1 / omitted_falloff), splat(1));
        const Floats share = hn::IfThenElseZero(gate + leeway > splat(0), most);
        const Floats cube = share * share * share;
        omitted += cube * share;
        omitted_slope += cube;
    }
};

template <std::size_t D, class Lattice>
struct SimplexNoise {
    static constexpr Field field = Lattice::field;

    template <class Place>
    static HWY_INLINE Floats sample(const Place& point, std::uint32_t seed) {
        // Adding to -0 changes nothing, so the compiler drops the first addition.
        ValueTerms<D> terms{splat(-0.0F)};
        Lattice::visit(point, seed, terms);
        return terms.value * splat(field.scale);
    }

    template <class Place>
    static HWY_INLINE Tangent<D> tangent(const Place& point, std::uint32_t seed, Floats radius) {
        const Floats diameter = splat(2 * std::sqrt(Lattice::reach_squared));
        const Floats leeway = radius * (radius + diameter) + splat(field_rounding);
        ProbeTerms<D> terms{
            leeway, field.omitted_falloff, {splat(0), zero_point<D>()}, splat(0), splat(0)};
        Lattice::visit(point, seed, terms);
        const Floats scale = splat(field.scale);
        return {{terms.sum.value * scale, scaled(terms.sum.gradient, scale)},
                terms.omitted * splat(field.omitted),
                terms.omitted_slope * splat(field.omitted_slope)};
    }
};

}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
