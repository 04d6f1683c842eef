#include "viewer/palette_textures.hpp"

#include <algorithm>
#include <cctype>

#include "viewer/ground_layers.hpp"

namespace karst::viewer {
namespace {

/// The layers of one kind of ground, with their widths in voxels. See shaders/materials.glsl.
struct Look {
    Layer fine;
    float fine_width;
    Layer broad;
    float broad_width;
};

/// By GroundKind.
constexpr std::array<Look, 6> looks{{{Layer::grass, 4, Layer::patches, 64},
                                     {Layer::rock, 8, Layer::crags, 64},
                                     {Layer::sand, 4, Layer::drifts, 64},
                                     {Layer::snow, 8, Layer::drifts, 64},
                                     {Layer::dirt, 4, Layer::patches, 32},
                                     {Layer::gravel, 4, Layer::drifts, 32}}};

/// The first word that a name holds counts, so sandstone is rock.
constexpr std::array<std::pair<std::string_view, GroundKind>, 20> telling_words{
    {{"gravel", GroundKind::gravel}, {"pebble", GroundKind::gravel}, {"scree", GroundKind::gravel},
     {"rock", GroundKind::rock},     {"stone", GroundKind::rock},    {"cliff", GroundKind::rock},
     {"slate", GroundKind::rock},    {"granite", GroundKind::rock},  {"grass", GroundKind::grass},
     {"meadow", GroundKind::grass},  {"moss", GroundKind::grass},    {"sand", GroundKind::sand},
     {"beach", GroundKind::sand},    {"dune", GroundKind::sand},     {"snow", GroundKind::snow},
     {"dirt", GroundKind::dirt},     {"soil", GroundKind::dirt},     {"earth", GroundKind::dirt},
     {"mud", GroundKind::dirt},      {"clay", GroundKind::dirt}}};

GroundKind kind_by_color(const Vec3& color) {
    const float brightest = std::max({color.r, color.g, color.b});
    const float dimmest = std::min({color.r, color.g, color.b});
    if (dimmest > 0.55F) {
        return GroundKind::snow;
    }
    const bool is_grey = dimmest >= 0.55F * brightest;
    if (is_grey || color.b == brightest) {
        return GroundKind::rock;
    }
    if (color.g > color.r) {
        return GroundKind::grass;
    }
    return color.g > 0.25F ? GroundKind::sand : GroundKind::dirt;
}

/// For the texture array that is bound.
void make_mipmaps(bool is_anisotropic) {
    glGenerateMipmap(GL_TEXTURE_2D_ARRAY);
    if (is_anisotropic && epoxy_has_gl_extension("GL_EXT_texture_filter_anisotropic")) {
        glTexParameterf(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAX_ANISOTROPY_EXT, 8);
    }
}

}  // namespace

GroundKind kind_of(const Material& material) {
    std::string name = material.name;
    for (char& letter : name) {
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    }
    for (const auto& [word, kind] : telling_words) {
        if (name.find(word) != std::string::npos) {
            return kind;
        }
    }
    return kind_by_color(material.color);
}

PaletteTextures::PaletteTextures() {
    const GroundLayers& layers = ground_layers();
    colors_.bind();
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_SRGB8_ALPHA8, layer_side, layer_side, layer_count, 0,
                 GL_RGBA, GL_UNSIGNED_BYTE, layers.colors.data());
    make_mipmaps(!is_software_renderer());
    normals_.bind();
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RG8, layer_side, layer_side, layer_count, 0, GL_RG,
                 GL_UNSIGNED_BYTE, layers.normals.data());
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
        const Look& look = looks[static_cast<std::size_t>(kind_of(material))];
        // Every layer is mid grey on average, so from afar a material has just its own colour.
        texels[index] = {material.color, 1 / layer_mean};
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
