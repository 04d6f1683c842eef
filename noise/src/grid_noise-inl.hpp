// One octave of the noises that interpolate over a square grid: Perlin, value and cubic value.
#if defined(KARST_NOISE_GRID_NOISE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_NOISE_GRID_NOISE_INL
#undef KARST_NOISE_GRID_NOISE_INL
#else
#define KARST_NOISE_GRID_NOISE_INL
#endif

#include "noise/src/fields.hpp"
#include "noise/src/gradients-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {

HWY_INLINE Floats lerp(Floats from, Floats to, Floats share) {
    return from + share * (to - from);
}

/// Blends what `corners` gives at the corners of a cell, along x first. `offset` is the sample's
/// from the corner, and like `key` it is filled in from the last axis to the first.
template <std::size_t Axes, std::size_t D, class Corners>
HWY_INLINE auto blend_cell(const Cell<D>& cell, const Corners& corners, Words key,
                           Point<D> offset) {
    if constexpr (Axes == 0) {
        return corners.at(key, offset);
    } else {
        constexpr std::size_t axis = Axes - 1;
        const auto low = blend_cell<axis>(cell, corners, key ^ cell.low[axis], offset);
        offset[axis] -= splat(1);
        const auto high = blend_cell<axis>(cell, corners, key ^ cell.high[axis], offset);
        return corners.mix(low, high, axis);
    }
}

template <std::size_t D>
HWY_INLINE Point<D> cubic_fade(Point<D> offset) {
    for (Floats& t : offset) {
        t = t * t * (splat(3) - (t + t));
    }
    return offset;
}

template <std::size_t D>
HWY_INLINE Point<D> quintic_fade(Point<D> offset) {
    for (Floats& t : offset) {
        t = t * t * t * (t * (t * splat(6) - splat(15)) + splat(10));
    }
    return offset;
}

template <std::size_t D>
struct PerlinNoise {
    static constexpr Field field = perlin_field<D>;

    template <class Place>
    static HWY_INLINE Floats sample(const Place& point, std::uint32_t seed) {
        const Cell<D> cell = cell_of<D>(point);
        const Ramps ramps{quintic_fade(cell.offset)};
        return blend_cell<D>(cell, ramps, splat_word(seed), cell.offset) * splat(field.scale);
    }

    template <class Place>
    static HWY_INLINE Tangent<D> tangent(const Place& point, std::uint32_t seed,
                                         Floats /*radius*/) {
        const Cell<D> cell = cell_of<D>(point);
        RampProbes ramps{quintic_fade(cell.offset)};
        for (std::size_t axis = 0; axis < D; ++axis) {
            const Floats bump = cell.offset[axis] * (splat(1) - cell.offset[axis]);
            ramps.fade_slope[axis] = splat(30) * bump * bump;
        }
        const Probe<D> sum = blend_cell<D>(cell, ramps, splat_word(seed), cell.offset);
        const Floats scale = splat(field.scale);
        return {{sum.value * scale, scaled(sum.gradient, scale)}, splat(0), splat(0)};
    }

private:
    struct Ramps {
        Point<D> fade;

        static HWY_INLINE Floats at(Words key, const Point<D>& offset) {
            return ramp_of(offset, gradient_of<D>(key));
        }

        HWY_INLINE Floats mix(Floats low, Floats high, std::size_t axis) const {
            return lerp(low, high, fade[axis]);
        }
    };

    struct RampProbes {
        Point<D> fade;
        Point<D> fade_slope;

        static HWY_INLINE Probe<D> at(Words key, const Point<D>& offset) {
            const Point<D> gradient = gradient_of<D>(key);
            return {ramp_of(offset, gradient), gradient};
        }

        HWY_INLINE Probe<D> mix(const Probe<D>& low, const Probe<D>& high, std::size_t axis) const {
            Probe<D> mixed{lerp(low.value, high.value, fade[axis])};
            for (std::size_t i = 0; i < D; ++i) {
                mixed.gradient[i] = lerp(low.gradient[i], high.gradient[i], fade[axis]);
            }
            mixed.gradient[axis] += fade_slope[axis] * (high.value - low.value);
            return mixed;
        }
    };
};

/// PerlinNoise::sample() for vectors that follow each other in space. Their lanes nearly always
/// stay in the same cells, whose gradients are then known already.
template <std::size_t D>
class PerlinSampler {
public:
    HWY_INLINE PerlinSampler() {
        corner_.fill(splat(std::numeric_limits<float>::quiet_NaN()));
        cell_.fill(splat_word(0));
    }

    template <class Place>
    HWY_INLINE Floats sample(const Place& point, std::uint32_t seed) {
        Point<D> offset;
        Mask stays = hn::FirstN(FloatTag(), seed == seed_ ? lane_count : 0);
        for (std::size_t axis = 0; axis < D; ++axis) {
            const Floats whole = hn::Floor(point[axis]);
            offset[axis] = point[axis] - whole;
            stays = hn::And(stays, whole == corner_[axis]);
            if constexpr (std::is_same_v<Place, SplitPoint<D>>) {
                stays = hn::And(stays, hn::RebindMask(FloatTag(), point.cell[axis] == cell_[axis]));
            }
        }
        if (HWY_UNLIKELY(!all(stays))) {
            enter(point, seed);
        }
        return blend<D>(0, offset, quintic_fade(offset)) * splat(perlin_field<D>.scale);
    }

private:
    template <class Place>
    HWY_INLINE void enter(const Place& point, std::uint32_t seed) {
        const Cell<D> cell = cell_of<D>(point);
        seed_ = seed;
        for (std::size_t axis = 0; axis < D; ++axis) {
            corner_[axis] = hn::Floor(point[axis]);
            if constexpr (std::is_same_v<Place, SplitPoint<D>>) {
                cell_[axis] = point.cell[axis];
            }
        }
        KARST_UNROLL
        for (std::size_t corner = 0; corner < gradients_.size(); ++corner) {
            Words key = splat_word(seed);
            for (std::size_t axis = 0; axis < D; ++axis) {
                key ^= (corner >> axis & 1U) != 0 ? cell.high[axis] : cell.low[axis];
            }
            gradients_[corner] = gradient_of<D>(key);
        }
    }

    /// In the order of blend_cell().
    template <std::size_t Axes>
    HWY_INLINE Floats blend(std::size_t corner, Point<D> offset, const Point<D>& fade) const {
        if constexpr (Axes == 0) {
            return ramp_of(offset, gradients_[corner]);
        } else {
            constexpr std::size_t axis = Axes - 1;
            const Floats low = blend<axis>(corner, offset, fade);
            offset[axis] -= splat(1);
            return lerp(low, blend<axis>(corner | 1U << axis, offset, fade), fade[axis]);
        }
    }

    std::uint32_t seed_ = 0;
    Point<D> corner_;
    std::array<Words, D> cell_;  ///< Of a SplitPoint.
    std::array<Point<D>, 1U << D> gradients_;
};

template <std::size_t D>
struct ValueNoise {
    static constexpr Field field = value_field<D>;

    template <class Place>
    static HWY_INLINE Floats sample(const Place& point, std::uint32_t seed) {
        const Cell<D> cell = cell_of<D>(point);
        return blend_cell<D>(cell, Values{cubic_fade(cell.offset)}, splat_word(seed), cell.offset);
    }

private:
    struct Values {
        Point<D> fade;

        static HWY_INLINE Floats at(Words key, const Point<D>& /*offset*/) { return value_of(key); }

        HWY_INLINE Floats mix(Floats low, Floats high, std::size_t axis) const {
            return lerp(low, high, fade[axis]);
        }
    };
};

template <std::size_t D>
struct CubicValueNoise {
    static constexpr Field field = value_cubic_field<D>;

    template <class Place>
    static HWY_INLINE Floats sample(const Place& point, std::uint32_t seed) {
        const Cell<D> cell = cell_of<D>(point);
        Weights weights;
        for (std::size_t axis = 0; axis < D; ++axis) {
            const Floats t = cell.offset[axis];
            const Floats rest = splat(1) - t;
            const Floats bump = t * rest;
            weights[axis] = {hn::Neg(bump * rest), rest + bump * rest, t + bump * t,
                             hn::Neg(bump * t)};
        }
        return blend<D>(cell, weights, splat_word(seed)) * splat(field.scale);
    }

private:
    /// On each axis, of the four lattice points around the sample.
    using Weights = std::array<Point<4>, D>;

    template <std::size_t Axes>
    static HWY_INLINE Floats blend(const Cell<D>& cell, const Weights& weights, Words key) {
        if constexpr (Axes == 0) {
            return value_of(key);
        } else {
            constexpr std::size_t axis = Axes - 1;
            Words part = cell.low[axis] - splat_word(primes[axis]);
            Floats sum = splat(-0.0F);
            for (const Floats& weight : weights[axis]) {
                sum += weight * blend<axis>(cell, weights, key ^ part);
                part += splat_word(primes[axis]);
            }
            return sum;
        }
    }
};

}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
