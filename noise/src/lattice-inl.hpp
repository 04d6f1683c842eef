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

#include "noise/src/lanes-inl.hpp"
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

/// What a whole coordinate adds to a key.
HWY_INLINE Words key_part(Floats whole, std::size_t axis) {
    return to_words(whole) * splat_word(primes[axis]);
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

template <std::size_t D>
HWY_INLINE Cell<D> cell_of(const Point<D>& point) {
    Cell<D> cell;
    for (std::size_t axis = 0; axis < D; ++axis) {
        const Floats whole = hn::Floor(point[axis]);
        cell.offset[axis] = point[axis] - whole;
        cell.low[axis] = key_part(whole, axis);
        cell.high[axis] = cell.low[axis] + splat_word(primes[axis]);
    }
    return cell;
}

HWY_INLINE Point<2> orient(Orientation orientation, const Point<2>& point) {
    if (orientation == Orientation::plain) {
        return point;
    }
    const Floats skew = (point[0] + point[1]) * splat(0.5F * (root_3 - 1));
    return {point[0] + skew, point[1] + skew};
}

HWY_INLINE Point<3> orient(Orientation orientation, const Point<3>& point) {
    const Floats x = point[0];
    const Floats y = point[1];
    const Floats z = point[2];
    if (orientation == Orientation::diagonal) {
        const Floats mirror = (x + y + z) * splat(2.0F / 3);
        return {mirror - x, mirror - y, mirror - z};
    }
    if (orientation == Orientation::xy_planes) {
        const Floats shear = (x + y) * splat(plane_shear);
        const Floats lift = z * splat(root_third);
        return {x + (shear - lift), y + shear - lift, lift + (x + y) * splat(root_third)};
    }
    if (orientation == Orientation::xz_planes) {
        const Floats shear = (x + z) * splat(plane_shear);
        const Floats lift = y * splat(root_third);
        return {x + (shear - lift), lift + (x + z) * splat(root_third), z + (shear - lift)};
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
