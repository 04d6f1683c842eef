// Tileable textures for smooth ground, made by code. They hold only patterns and shifts of hue; a
// material's colour comes from the world's palette.
#pragma once

#include <array>
#include <vector>

#include "karst/core/materials.hpp"

namespace karst::viewer {

/// The last three are broad layers, as shaders/materials.glsl calls them.
enum class Layer : std::uint8_t { grass, rock, sand, snow, dirt, gravel, patches, crags, drifts };

constexpr int layer_count = 9;
constexpr int layer_side = 512;       ///< In texels.
constexpr float layer_mean = 0.216F;  ///< Of each channel of each layer's linear colour.

/// Layer after layer, and row after row.
struct GroundLayers {
    std::vector<Color> colors;  ///< With the height in alpha.
    std::vector<std::array<std::uint8_t, 2>> normals;
};

/// The first call makes them.
[[nodiscard]] const GroundLayers& ground_layers();

}  // namespace karst::viewer
