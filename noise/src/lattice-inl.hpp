// From space to lattice points, and from lattice points to hashes.
//
// Rounding in a coordinate is amplified by the frequency, so these steps keep the order of
// FastNoiseLite's float operations.
#if defined(KARST_NOISE_LATTICE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KARST_NOISE_LATTICE_INL
#undef KARST_NOISE_LATTICE_INL
#else
#define KARST_NOISE_LATTICE_INL
#endif

#include "noise/src/doubles-inl.hpp"
#include "noise/src/octaves.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {

/// A lattice point's key is the seed, xor each of its coordinates times the prime of that axis.
inline constexpr std::array<std::uint32_t, 3> primes{501125321, 1136930381, 1720413743};
inline constexpr std::uint32_t hash_multiplier = 0x27d4eb2d;

inline constexpr float root_3 = 1.7320508075688772F;
inline constexpr float root_third = 0.577350269189626F;
inline constexpr float plane_shear = -0.211324865405187F;

HWY_INLINE Words hash_of(Words key) {
    return key * splat_word(hash_multiplier);
}

/// What a whole coordinate near a point adds to a key. Here and in the kernels, a Place is a Point
/// or a SplitPoint.
template <class Place>
HWY_INLINE Words key_part(const Place& point, Floats whole, std::size_t axis) {
    return lattice_words(point, whole, axis) * splat_word(primes[axis]);
}

/// The nearest whole number, with halves going away from zero.
HWY_INLINE Floats nearest_whole(Floats value) {
    return hn::Trunc(value + hn::CopySignToAbs(splat(0.5F), value));
}

/// The lattice cell that holds a point.
template <std::size_t D>
struct Cell {
    Point<D> offset;            ///< Of the point from the lowest corner: 0 to 1.
    std::array<Words, D> low;   ///< The key parts of the lowest corner,
    std::array<Words, D> high;  ///< and of the highest.
};

template <std::size_t D, class Place>
HWY_INLINE Cell<D> cell_of(const Place& point) {
    Cell<D> cell;
    for (std::size_t axis = 0; axis < D; ++axis) {
        const Floats whole = hn::Floor(point[axis]);
        cell.offset[axis] = point[axis] - whole;
        cell.low[axis] = key_part(point, whole, axis);
        cell.high[axis] = cell.low[axis] + splat_word(primes[axis]);
    }
    return cell;
}

template <class Lanes>
HWY_INLINE std::array<Lanes, 2> orient(Orientation orientation, const std::array<Lanes, 2>& point) {
    if (orientation == Orientation::plain) {
        return point;
    }
    const Lanes skew = (point[0] + point[1]) * splat_as<Lanes>(0.5F * (root_3 - 1));
    return {point[0] + skew, point[1] + skew};
}

template <class Lanes>
HWY_INLINE std::array<Lanes, 3> orient(Orientation orientation, const std::array<Lanes, 3>& point) {
    const Lanes x = point[0];
    const Lanes y = point[1];
    const Lanes z = point[2];
    if (orientation == Orientation::diagonal) {
        const Lanes mirror = (x + y + z) * splat_as<Lanes>(2.0F / 3);
        return {mirror - x, mirror - y, mirror - z};
    }
    if (orientation == Orientation::xy_planes) {
        const Lanes shear = (x + y) * splat_as<Lanes>(plane_shear);
        const Lanes lift = z * splat_as<Lanes>(root_third);
        return {x + (shear - lift), y + shear - lift, lift + (x + y) * splat_as<Lanes>(root_third)};
    }
    if (orientation == Orientation::xz_planes) {
        const Lanes shear = (x + z) * splat_as<Lanes>(plane_shear);
        const Lanes lift = y * splat_as<Lanes>(root_third);
        return {x + (shear - lift), lift + (x + z) * splat_as<Lanes>(root_third),
                z + (shear - lift)};
    }
    return point;
}

/// Turns a field's gradient back from the lattice's axes to those of space.
HWY_INLINE Point<2> turn_back(Orientation /*orientation*/, const Point<2>& gradient) {
    return gradient;
}

HWY_INLINE Point<3> turn_back(Orientation orientation, const Point<3>& gradient) {
    // The inverse of a plane rotation is the same rotation with its third axis mirrored.
    const std::size_t mirrored = orientation == Orientation::xy_planes ? 2 : 1;
    if (orientation == Orientation::plain || orientation == Orientation::diagonal) {
        return orient(orientation, gradient);
    }
    Point<3> turned = gradient;
    turned[mirrored] = hn::Neg(turned[mirrored]);
    turned = orient(orientation, turned);
    turned[mirrored] = hn::Neg(turned[mirrored]);
    return turned;
}

/// A field's value and gradient at one point.
template <std::size_t D>
struct Probe {
    Floats value;
    Point<D> gradient;
};

/// A probe, and how much the terms that the noise leaves out may amount to around it.
template <std::size_t D>
struct Tangent {
    Probe<D> probe;
    Floats omitted;
    Floats omitted_slope;
};

}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
