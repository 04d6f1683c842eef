// The textures that the shaders in shaders/ sample, ready to upload. docs/shaders.md gives formats.
#pragma once

#include <glm/vec4.hpp>
#include <vector>

#include "karst/formats/ground_layers.hpp"

namespace karst {

/// For `layer_colors` and `layer_normals`: all ground layers, one after another. They are painted
/// on threads of their own.
[[nodiscard]] Result<GroundTexture> paint_all_ground_layers();

inline constexpr int material_table_width = 256;

/// For `material_table`: two rows, which give each material its colour and its ground layers.
[[nodiscard]] std::vector<glm::vec4> make_material_table(const Palette& palette);

/// Square layers, one after another. There is always at least one.
struct TextureArray {
    int side = 1;
    std::vector<Color> pixels;

    [[nodiscard]] int layer_count() const {
        return static_cast<int>(pixels.size()) / (side * side);
    }
};

/// For `block_textures`. Each texture is stretched to the size of the largest, up to 512 texels.
[[nodiscard]] TextureArray make_texture_array(const Palette& palette);

}  // namespace karst
