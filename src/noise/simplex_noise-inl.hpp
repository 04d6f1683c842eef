// One octave of OpenSimplex2 or OpenSimplex2S.
#if defined(KARST_NOISE_SIMPLEX_NOISE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_NOISE_SIMPLEX_NOISE_INL
#undef KARST_NOISE_SIMPLEX_NOISE_INL
#else
#define KARST_NOISE_SIMPLEX_NOISE_INL
#endif

#include "noise/gradients-inl.hpp"
#include "noise/simplex_lattices-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {

template <std::size_t D>
struct ValueTerms {
    Floats value;

    HWY_INLINE void add(Words key, const Point<D>& offset, Floats falloff) {
        value += weight_of(falloff) * dot(offset, gradient_of<D>(key));
    }
};

template <std::size_t D>
struct ProbeTerms {
    Probe<D> sum;

    HWY_INLINE void add(Words key, const Point<D>& offset, Floats falloff) {
        const Point<D> gradient = gradient_of<D>(key);
        const Floats ramp = dot(offset, gradient);
        const Floats reached = greater(splat(0), falloff);
        const Floats cube = reached * reached * reached;
        const Floats weight = cube * reached;
        const Floats fading = cube * splat(-8) * ramp;
        sum.value += weight * ramp;
        for (std::size_t axis = 0; axis < D; ++axis) {
            sum.gradient[axis] += weight * gradient[axis] + fading * offset[axis];
        }
    }
};

template <std::size_t D, class Lattice>
struct SimplexNoise {
    static constexpr Field field = Lattice::field;
    static constexpr float reach_squared = Lattice::reach_squared;

    static HWY_INLINE Floats sample(const Point<D>& point, std::uint32_t seed) {
        // Adding to -0 changes nothing, so the compiler drops the first addition.
        ValueTerms<D> terms{splat(-0.0F)};
        Lattice::visit(point, seed, terms);
        return terms.value * splat(field.scale);
    }

    /// Sets `exposure` too in 3D; see the lattices.
    static HWY_INLINE Probe<D> probe(const Point<D>& point, std::uint32_t seed, Floats& exposure) {
        ProbeTerms<D> terms{};
        if constexpr (D == 3) {
            exposure = Lattice::visit(point, seed, terms);
        } else {
            Lattice::visit(point, seed, terms);
        }
        return {terms.sum.value * splat(field.scale),
                scaled(terms.sum.gradient, splat(field.scale))};
    }
};

}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
