#include "viewer/palette_textures.hpp"

#include <algorithm>
#include <future>

#include "karst/formats/ground_layers.hpp"

namespace karst::viewer {
namespace {

/// Layer after layer. The first call paints them.
const GroundTexture& all_ground_layers() {
    static const GroundTexture all = [] {
        std::vector<std::future<Result<GroundTexture>>> tasks;
        for (int layer = 0; layer < ground_layer_count; ++layer) {
            tasks.push_back(std::async(paint_ground_layer, static_cast<GroundLayer>(layer)));
        }
        GroundTexture joined;
        for (std::future<Result<GroundTexture>>& task : tasks) {
            const GroundTexture layer = task.get().value();
            joined.colors.insert(joined.colors.end(), layer.colors.begin(), layer.colors.end());
            joined.normals.insert(joined.normals.end(), layer.normals.begin(), layer.normals.end());
        }
        return joined;
    }();
    return all;
}

/// For the texture array that is bound.
void make_mipmaps(bool is_anisotropic) {
    glGenerateMipmap(GL_TEXTURE_2D_ARRAY);
    if (is_anisotropic && epoxy_has_gl_extension("GL_EXT_texture_filter_anisotropic")) {
        glTexParameterf(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAX_ANISOTROPY_EXT, 8);
    }
}

}  // namespace

PaletteTextures::PaletteTextures() {
    const GroundTexture& layers = all_ground_layers();
    colors_.bind();
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_SRGB8_ALPHA8, ground_layer_side, ground_layer_side,
                 ground_layer_count, 0, GL_RGBA, GL_UNSIGNED_BYTE, layers.colors.data());
    make_mipmaps(!is_software_renderer());
    normals_.bind();
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RG8, ground_layer_side, ground_layer_side,
                 ground_layer_count, 0, GL_RG, GL_UNSIGNED_BYTE, layers.normals.data());
    make_mipmaps(!is_software_renderer());
}

void PaletteTextures::load(const Palette& palette) {
    load_material_table(palette);
    load_block_textures(palette);
}

void PaletteTextures::bind() const {
    for (const GpuTexture* texture : {&table_, &colors_, &normals_, &blocks_}) {
        texture->bind();
    }
}

void PaletteTextures::load_material_table(const Palette& palette) {
    constexpr std::size_t columns = 256;
    std::vector<glm::vec4> texels(2 * columns);
    for (std::size_t index = 0; index < columns; ++index) {
        const Material material =
            index < palette.materials.size()
                ? palette.materials[index]
                : Material{.color = palette.color_of(static_cast<std::uint8_t>(index))};
        const GroundLook look = ground_look_of(material);
        // Every layer is mid grey on average, so from afar a material has just its own colour.
        texels[index] = {material.color, 1 / ground_layer_mean};
        texels[columns + index] = {static_cast<int>(look.fine), look.fine_width,
                                   static_cast<int>(look.broad), look.broad_width};
    }
    table_.bind();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, columns, 2, 0, GL_RGBA, GL_FLOAT, texels.data());
}

void PaletteTextures::load_block_textures(const Palette& palette) {
    // The layers of an array have one size, so smaller textures are stretched to the largest.
    int side = 1;
    for (const Texture& texture : palette.textures) {
        side = std::min(std::max({side, texture.width, texture.height}), 512);
    }
    std::vector<Color> pixels;
    for (const Texture& texture : palette.textures) {
        for (int i = 0; i < side * side; ++i) {
            pixels.push_back(texture.pixels[i / side * texture.height / side * texture.width +
                                            i % side * texture.width / side]);
        }
    }
    pixels.resize(std::max<std::size_t>(pixels.size(), 1));
    blocks_.bind();
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_SRGB8_ALPHA8, side, side,
                 static_cast<GLsizei>(pixels.size()) / (side * side), 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 pixels.data());
    // Some drivers blur near texels too if the filter is anisotropic, and blocks should stay crisp.
    make_mipmaps(false);
}

}  // namespace karst::viewer
