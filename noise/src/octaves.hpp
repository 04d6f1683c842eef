// What noises and warps share: a lattice, and a series of octaves on it.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string_view>

#include "core/src/fail.hpp"
#include "karst/core/interval.hpp"
#include "karst/noise/noise_settings.hpp"

namespace karst::noise {

template <std::size_t D, class Number = float>
using PointArrays = std::array<const Number*, D>;
template <std::size_t D, class Number = float>
using BoxArrays = std::array<IntervalArrays<const Number>, D>;

/// How space is mapped onto the lattice. All but `skew` are rotations, and the 2D simplex kernels
/// undo `skew`, so fields always see true lengths.
enum class Orientation : std::uint8_t { plain, skew, diagonal, xy_planes, xz_planes };

constexpr Orientation orientation_of(std::size_t dimensions, bool simplex, NoiseRotation rotation) {
    if (dimensions == 2) {
        return simplex ? Orientation::skew : Orientation::plain;
    }
    if (rotation == NoiseRotation::none) {
        return simplex ? Orientation::diagonal : Orientation::plain;
    }
    return rotation == NoiseRotation::improve_xy_planes ? Orientation::xy_planes
                                                        : Orientation::xz_planes;
}

struct Octave {
    std::uint32_t seed = 0;
    float frequency = 0;
    float amplitude = 0;
};

/// Bounds give up on magnitudes beyond this, well before any step can overflow.
inline constexpr float huge_magnitude = 1e30F;

/// The greatest relative error of one float operation.
inline constexpr float unit_rounding = std::numeric_limits<float>::epsilon() / 2;

/// The first amplitude of a series whose magnitudes add up to 1.
inline float first_amplitude(int octaves, float gain) {
    float total = 1;
    float amplitude = 1;
    for (int octave = 1; octave < octaves; ++octave) {
        amplitude *= std::abs(gain);
        total += amplitude;
    }
    return 1 / total;
}

inline Result<> check_finite(std::string_view name, float value) {
    if (!std::isfinite(value)) {
        return fail(name, " is ", value, "; use a finite number");
    }
    return {};
}

template <class Number>
Result<> check_range(std::string_view name, Number value, Number min, Number max) {
    if (!(value >= min && value <= max)) {
        return fail(name, " is ", value, "; use ", min, " to ", max);
    }
    return {};
}

template <class Enum>
Result<> check_choice(std::string_view name, Enum value, Enum last) {
    return check_range(name, static_cast<int>(value), 0, static_cast<int>(last));
}

/// Checks the settings that NoiseSettings and WarpSettings have in common.
template <class Settings>
Result<> check_octaves(const Settings& settings) {
    KARST_TRY(check_finite("frequency", settings.frequency));
    KARST_TRY(check_choice("rotation", settings.rotation, NoiseRotation::improve_xz_planes));
    KARST_TRY(check_range("octaves", settings.octaves, 1, max_noise_octaves));
    KARST_TRY(check_finite("lacunarity", settings.lacunarity));
    return check_finite("gain", settings.gain);
}

}  // namespace karst::noise
