// The built-in generators. Each is a small graph: give it to GraphGenerator::create(), or add
// nodes to it first. Settings, defaults and values are those of godot_voxel's generators.
#pragma once

#include <cstdint>
#include <glm/vec2.hpp>
#include <optional>

#include "karst/graph/graph.hpp"
#include "karst/noise/noise_settings.hpp"

namespace karst {

/// With a type, a generator writes blocks of it to the type channel; without, distances.
using BlockType = std::optional<std::uint16_t>;

/// Noise at a point that is first shifted, and then warped if there is a warp.
struct NoiseSource {
    NoiseSettings noise;
    Vec3 offset{0};  ///< 2D noise takes x and y.
    std::optional<WarpSettings> warp;
};

/// How a value from 0 to 1 at each x and z becomes ground. Blocks fill the voxels that lie wholly
/// below it.
struct HeightSettings {
    float start = -50;         ///< The height at 0, in voxels.
    float range = 200;         ///< How much higher 1 is.
    glm::vec2 offset{0};       ///< Moves the ground along x and z.
    float distance_scale = 1;  ///< Multiplies the distance.
    BlockType type = std::nullopt;
};

struct FlatGround {
    float height = 0;
    BlockType type;
};

struct WaveGround {
    HeightSettings height{.range = 30};
    glm::vec2 size{30};  ///< From crest to trough along x and z, in voxels.
    glm::vec2 phase{0};  ///< Added to x and z.
};

/// One pixel a voxel, repeated for ever.
struct ImageGround {
    HeightSettings height;
    std::shared_ptr<const Image> image;
    bool blur = false;  ///< Averages each pixel with its four neighbours.
};

struct NoiseGround {
    HeightSettings height;
    NoiseSource source;
    std::shared_ptr<const Curve> curve;  ///< Reshapes the noise, from 0 to 1. May be null.
};

/// 3D noise that is all matter below `start`, and thins out to all air `range` voxels higher.
struct NoiseVolume {
    float start = -100;
    float range = 200;
    NoiseSource source;
    BlockType type;
};

[[nodiscard]] Graph make_graph(const FlatGround& ground);
[[nodiscard]] Graph make_graph(const WaveGround& ground);
[[nodiscard]] Graph make_graph(const ImageGround& ground);
[[nodiscard]] Graph make_graph(const NoiseGround& ground);
[[nodiscard]] Graph make_graph(const NoiseVolume& volume);

}  // namespace karst
