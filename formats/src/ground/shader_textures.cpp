#include "karst/formats/shader_textures.hpp"

#include <algorithm>
#include <future>

#include "core/src/fail.hpp"

namespace karst {

Result<GroundTexture> paint_all_ground_layers() {
    return public_call([]() -> Result<GroundTexture> {
        std::vector<std::future<Result<GroundTexture>>> tasks;
        tasks.reserve(ground_layer_count);
        for (int layer = 0; layer < ground_layer_count; ++layer) {
            tasks.push_back(std::async(paint_ground_layer, static_cast<GroundLayer>(layer)));
        }
        GroundTexture joined;
        for (std::future<Result<GroundTexture>>& task : tasks) {
            KARST_ASSIGN(const GroundTexture layer, task.get());
            joined.colors.insert(joined.colors.end(), layer.colors.begin(), layer.colors.end());
            joined.normals.insert(joined.normals.end(), layer.normals.begin(), layer.normals.end());
        }
        return joined;
    });
}

std::vector<glm::vec4> make_material_table(const Palette& palette) {
    constexpr std::size_t columns = material_table_width;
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
    return texels;
}

TextureArray make_texture_array(const Palette& palette) {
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
    return {side, std::move(pixels)};
}

}  // namespace karst
