#include "viewer/palette_textures.hpp"

#include "karst/formats/shader_textures.hpp"

namespace karst::viewer {
namespace {

/// The first call paints them.
const GroundTexture& all_ground_layers() {
    static const GroundTexture all = paint_all_ground_layers().value();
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
    table_.bind();
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, material_table_width, 2, 0, GL_RGBA, GL_FLOAT,
                 make_material_table(palette).data());
}

void PaletteTextures::load_block_textures(const Palette& palette) {
    const TextureArray array = make_texture_array(palette);
    blocks_.bind();
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_SRGB8_ALPHA8, array.side, array.side,
                 array.layer_count(), 0, GL_RGBA, GL_UNSIGNED_BYTE, array.pixels.data());
    // Some drivers blur near texels too if the filter is anisotropic, and blocks should stay crisp.
    make_mipmaps(false);
}

}  // namespace karst::viewer
