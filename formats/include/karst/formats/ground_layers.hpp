// Tileable textures for smooth ground, made by code, for the shaders in shaders/. They hold only
// patterns and shifts of hue; a material's colour comes from the world's palette.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "karst/formats/palette.hpp"

namespace karst {

/// The last three are broad layers, as shaders/materials.glsl calls them.
enum class GroundLayer : std::uint8_t {
    grass,
    rock,
    sand,
    snow,
    dirt,
    gravel,
    patches,
    crags,
    drifts
};

inline constexpr int ground_layer_count = 9;
inline constexpr int ground_layer_side = 512;       ///< In texels.
inline constexpr float ground_layer_mean = 0.216F;  ///< Of each channel of the linear colour.

/// Row after row.
struct GroundTexture {
    std::vector<Color> colors;  ///< With the height in alpha.
    std::vector<std::array<std::uint8_t, 2>> normals;
};

/// It takes some tens of milliseconds, so keep the result. Thread-safe.
[[nodiscard]] Result<GroundTexture> paint_ground_layer(GroundLayer layer);

/// The layers of one kind of ground, with their widths in voxels.
struct GroundLook {
    GroundLayer fine = GroundLayer::grass;
    float fine_width = 4;
    GroundLayer broad = GroundLayer::patches;
    float broad_width = 64;
};

/// Chosen by a word in the material's name, such as "meadow" or "cliff", or else by its colour.
[[nodiscard]] GroundLook ground_look_of(const Material& material);

}  // namespace karst
