// What is known about one octave of each noise, whatever the seed.
#pragma once

#include <cstddef>

namespace karst::noise {

/// A field is a sum of terms, one for each lattice point, times `scale`. Lengths are in cells.
/// tests/noise/field_limits_test.cpp derives the limits; docs/architecture.md has the argument.
struct Field {
    float scale = 1;      ///< FastNoiseLite's normalisation; the limits include it.
    float range = 0;      ///< The greatest magnitude of the sum,
    float slope = 0;      ///< of its first derivative in any direction,
    float curvature = 0;  ///< and of its second. 0 where bounds make no use of it.

    // The 3D simplex noises leave some faint terms out of the sum, so their values jump.
    float omitted_falloff = 0;  ///< The greatest falloff of such a term.
    float omitted = 0;          ///< The greatest magnitude of a group of them,
    float omitted_slope = 0;    ///< and of its first derivative.
};

/// The square of the distance at which a lattice point's term fades to nothing.
template <std::size_t D>
inline constexpr float simplex_reach_squared = D == 2 ? 0.5F : 0.6F;
template <std::size_t D>
inline constexpr float smooth_simplex_reach_squared = D == 2 ? 2.0F / 3 : 0.75F;

// clang-format off
template <std::size_t D>
inline constexpr Field simplex_field = D == 2
    ? Field{99.83685446303647F, 1.011F, 7.44F, 57.5F}
    : Field{32.69428253173828125F, 1.005F, 6.64F, 46.6F, 0.1001F, 0.0073F, 0.46F};

template <std::size_t D>
inline constexpr Field smooth_simplex_field = D == 2
    ? Field{18.24196194486065F, 1.011F, 4.66F, 31.4F}
    : Field{9.046026385208288F, 1.005F, 5.58F, 35.0F, 0.1224F, 0.0025F, 0.145F};

template <std::size_t D>
inline constexpr Field perlin_field = D == 2
    ? Field{1.4247691104677813F, 1.011F, 2.97F, 13.5F}
    : Field{0.964921414852142333984375F, 1.005F, 3.64F, 14.7F};

template <std::size_t D>
inline constexpr Field value_field = D == 2
    ? Field{1, 1.002F, 3.02F}
    : Field{1, 1.002F, 3.05F};

template <std::size_t D>
inline constexpr Field value_cubic_field = D == 2
    ? Field{1 / 2.25F, 1.004F, 2.02F}
    : Field{1 / 3.375F, 1.004F, 2.02F};

/// One component of the reduced simplex warp.
template <std::size_t D>
inline constexpr Field reduced_warp_field = D == 2
    ? Field{16, 1.005F, 3.89F}
    : Field{7.71604938271605F, 1.005F, 3.83F, 0, 0.1001F, 0.00156F};
// clang-format on

/// One component of the simplex warp: simplex noise with each term scaled by at most 1.
template <std::size_t D>
inline constexpr Field simplex_warp_field = [] {
    const Field& noise = simplex_field<D>;
    const float scale = D == 2 ? 38.283687591552734375F : noise.scale;
    const float ratio = scale / noise.scale;
    return Field{scale, noise.range * ratio,   noise.slope * ratio,
                 0,     noise.omitted_falloff, noise.omitted * ratio};
}();

/// Covers the rounding in two evaluations of a field: at a box's centre, and at a point in it.
inline constexpr float field_rounding = 4e-5F;

}  // namespace karst::noise
