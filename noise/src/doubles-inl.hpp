// Points that are given in doubles.
//
// Only the step from space to the lattice needs all their digits. There each octave splits a point
// into the nearest lattice point, as whole numbers, and its offset from that, as floats. The rest
// of a kernel runs in floats, and is as exact a billion cells out as at the origin.
#if defined(KARST_NOISE_DOUBLES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_NOISE_DOUBLES_INL
#undef KARST_NOISE_DOUBLES_INL
#else
#define KARST_NOISE_DOUBLES_INL
#endif

#include <algorithm>
#include <bit>
#include <type_traits>

#include "noise/src/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {

using DoubleTag = hn::ScalableTag<double>;

inline constexpr std::size_t double_lane_count = hn::MaxLanes(DoubleTag());

/// A double for each lane of Floats. That takes two vectors, unless there is just one lane.
struct Doubles {
    std::array<hn::Vec<DoubleTag>, lane_count / double_lane_count> pieces;
};

template <std::size_t D>
using DoublePoint = std::array<Doubles, D>;

/// Floats for floats, and Doubles for doubles.
template <class Number>
using LanesOf = std::conditional_t<std::is_same_v<Number, float>, Floats, Doubles>;

/// `cell` plus the floats. Whole numbers wrap round at 2^32, as the keys of lattice points do.
template <std::size_t D>
struct SplitPoint : Point<D> {
    std::array<Words, D> cell;
};

HWY_INLINE Doubles operator+(Doubles a, const Doubles& b) {
    for (std::size_t i = 0; i < a.pieces.size(); ++i) {
        a.pieces[i] += b.pieces[i];
    }
    return a;
}

HWY_INLINE Doubles operator-(Doubles a, const Doubles& b) {
    for (std::size_t i = 0; i < a.pieces.size(); ++i) {
        a.pieces[i] -= b.pieces[i];
    }
    return a;
}

HWY_INLINE Doubles operator*(Doubles a, const Doubles& b) {
    for (std::size_t i = 0; i < a.pieces.size(); ++i) {
        a.pieces[i] *= b.pieces[i];
    }
    return a;
}

/// splat() for Floats or Doubles.
template <class Lanes>
HWY_INLINE Lanes splat_as(float value) {
    if constexpr (std::is_same_v<Lanes, Doubles>) {
        Doubles all;
        for (auto& piece : all.pieces) {
            piece = hn::Set(DoubleTag(), static_cast<double>(value));
        }
        return all;
    } else {
        return splat(value);
    }
}

#if HWY_TARGET == HWY_SCALAR

HWY_INLINE Doubles to_doubles(Floats floats) {
    return {{hn::PromoteTo(DoubleTag(), floats)}};
}

HWY_INLINE Floats to_floats(const Doubles& doubles) {
    return hn::DemoteTo(FloatTag(), doubles.pieces[0]);
}

HWY_INLINE Words lowest_bits_of(const Doubles& doubles) {
    const auto bits = std::bit_cast<std::uint64_t>(hn::GetLane(doubles.pieces[0]));
    return splat_word(static_cast<std::uint32_t>(bits));
}

#else

HWY_INLINE Doubles to_doubles(Floats floats) {
    const hn::Half<FloatTag> half;
    return {{hn::PromoteTo(DoubleTag(), hn::LowerHalf(half, floats)),
             hn::PromoteTo(DoubleTag(), hn::UpperHalf(half, floats))}};
}

HWY_INLINE Floats to_floats(const Doubles& doubles) {
    const hn::Half<FloatTag> half;
    return hn::Combine(FloatTag(), hn::DemoteTo(half, doubles.pieces[1]),
                       hn::DemoteTo(half, doubles.pieces[0]));
}

HWY_INLINE Words lowest_bits_of(const Doubles& doubles) {
    return hn::ConcatEven(WordTag(), hn::BitCast(WordTag(), doubles.pieces[1]),
                          hn::BitCast(WordTag(), doubles.pieces[0]));
}

#endif

/// As load_some() for floats.
HWY_INLINE Doubles load_some(const double* from, std::size_t available) {
    std::array<double, lane_count> padded;
    if (HWY_UNLIKELY(available < lane_count)) {
        for (std::size_t lane = 0; lane < lane_count; ++lane) {
            padded[lane] = from[std::min(lane, available - 1)];
        }
        from = padded.data();
    }
    Doubles lanes;
    for (std::size_t i = 0; i < lanes.pieces.size(); ++i) {
        lanes.pieces[i] = hn::LoadU(DoubleTag(), from + i * double_lane_count);
    }
    return lanes;
}

template <class Number, std::size_t D>
HWY_INLINE std::array<LanesOf<Number>, D> load_points(const std::array<const Number*, D>& points,
                                                      std::size_t first, std::size_t count) {
    std::array<LanesOf<Number>, D> point;
    for (std::size_t axis = 0; axis < D; ++axis) {
        point[axis] = load_some(points[axis] + first, count - first);
    }
    return point;
}

template <class Lanes, std::size_t D>
HWY_INLINE std::array<Lanes, D> scaled_by(std::array<Lanes, D> point, float factor) {
    for (Lanes& coordinate : point) {
        coordinate = coordinate * splat_as<Lanes>(factor);
    }
    return point;
}

/// A point on the lattice, in the form that the kernels take.
template <std::size_t D>
HWY_INLINE Point<D> for_kernels(const Point<D>& point) {
    return point;
}

template <std::size_t D>
HWY_INLINE SplitPoint<D> for_kernels(const DoublePoint<D>& point) {
    // Doubles of this size are whole numbers. So the sum is rounded to one, and its lowest bits
    // are those of the nearest lattice point.
    const auto rounder = splat_as<Doubles>(0x1.8p52F);
    SplitPoint<D> split;
    for (std::size_t axis = 0; axis < D; ++axis) {
        const Doubles sum = point[axis] + rounder;
        split.cell[axis] = lowest_bits_of(sum);
        split[axis] = to_floats(point[axis] - (sum - rounder));
    }
    return split;
}

/// The lattice coordinate that a whole number near one of a point's floats stands for.
template <std::size_t D>
HWY_INLINE Words lattice_words(const Point<D>& /*point*/, Floats whole, std::size_t /*axis*/) {
    return to_words(whole);
}

template <std::size_t D>
HWY_INLINE Words lattice_words(const SplitPoint<D>& point, Floats whole, std::size_t axis) {
    return to_words(whole) + point.cell[axis];
}

}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
