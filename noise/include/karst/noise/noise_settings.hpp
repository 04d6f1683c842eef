// The settings of noise and of domain warps. They mean what they mean in FastNoiseLite 1.1, and
// the enumerators are in its order.
#pragma once

#include <cstdint>

namespace karst {

enum class NoiseType : std::uint8_t {
    simplex,
    smooth_simplex,
    cellular,
    perlin,
    value_cubic,
    value
};
enum class FractalType : std::uint8_t { none, fbm, ridged, ping_pong };
enum class CellularDistance : std::uint8_t { euclidean, euclidean_squared, manhattan, hybrid };

enum class CellularResult : std::uint8_t {
    cell_value,
    distance,
    distance2,
    distance2_add,
    distance2_sub,
    distance2_mul,
    distance2_div,
};

/// Turns the lattice of 3D noise so that slices in one plane look better.
enum class NoiseRotation : std::uint8_t { none, improve_xy_planes, improve_xz_planes };

inline constexpr int max_noise_octaves = 32;

struct NoiseSettings {
    NoiseType type = NoiseType::simplex;
    std::int32_t seed = 0;
    float frequency = 1.0F / 64;  ///< Lattice cells a unit, in the first octave.
    NoiseRotation rotation = NoiseRotation::none;

    FractalType fractal = FractalType::fbm;
    int octaves = 3;              ///< 1 to max_noise_octaves.
    float lacunarity = 2;         ///< Each octave's frequency over that of the one before.
    float gain = 0.5F;            ///< Each octave's amplitude over that of the one before.
    float weighted_strength = 0;  ///< 0 to 1: how much a low octave damps those after it.
    float ping_pong_strength = 2;

    CellularDistance cellular_distance = CellularDistance::euclidean_squared;
    CellularResult cellular_result = CellularResult::distance;
    float cellular_jitter = 1;  ///< 0 is a regular grid; above 1 there are artefacts.

    friend bool operator==(const NoiseSettings&, const NoiseSettings&) = default;
};

enum class WarpType : std::uint8_t { simplex, simplex_reduced, basic_grid };
enum class WarpFractal : std::uint8_t { none, progressive, independent };

struct WarpSettings {
    WarpType type = WarpType::basic_grid;
    std::int32_t seed = 0;
    float frequency = 1.0F / 64;  ///< Lattice cells a unit, in the first octave.
    float amplitude = 30;         ///< About the farthest that a point moves, in units.
    NoiseRotation rotation = NoiseRotation::none;

    WarpFractal fractal = WarpFractal::none;
    int octaves = 3;  ///< 1 to max_noise_octaves. With `gain` it scales even a single warp.
    float lacunarity = 2;
    float gain = 0.5F;

    friend bool operator==(const WarpSettings&, const WarpSettings&) = default;
};

}  // namespace karst
