// A palette on the GPU: the textures of blocks, and for smooth ground the table of materials and
// the layers that it points to.
#pragma once

#include "karst/formats/palette.hpp"
#include "viewer/gl.hpp"

namespace karst::viewer {

class PaletteTextures {
public:
    /// Makes the layers, which are the same for every palette.
    PaletteTextures();

    void load(const Palette& palette);
    void bind() const;

private:
    void load_material_table(const Palette& palette);
    void load_block_textures(const Palette& palette);

    GpuTexture table_{Unit::material_table, GL_TEXTURE_2D, GL_NEAREST, GL_NEAREST};
    GpuTexture colors_{Unit::layer_colors, GL_TEXTURE_2D_ARRAY, GL_LINEAR_MIPMAP_LINEAR, GL_LINEAR};
    GpuTexture normals_{Unit::layer_normals, GL_TEXTURE_2D_ARRAY, GL_LINEAR_MIPMAP_LINEAR,
                        GL_LINEAR};
    GpuTexture blocks_{Unit::block_textures, GL_TEXTURE_2D_ARRAY, GL_LINEAR_MIPMAP_LINEAR,
                       GL_NEAREST};
};

}  // namespace karst::viewer
