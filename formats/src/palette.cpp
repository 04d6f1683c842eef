#include "karst/formats/palette.hpp"

#include <array>
#include <cmath>

#include "core/src/standard_floats.hpp"

namespace karst {

Vec3 to_linear(const Color& color) {
    const StandardFloats standard_floats;
    const auto linear = [](double byte) {
        const double level = byte / 255;
        return level <= 0.04045 ? level / 12.92 : std::pow((level + 0.055) / 1.055, 2.4);
    };
    return {linear(color.red), linear(color.green), linear(color.blue)};
}

Color to_srgb(const Vec3& linear) {
    const StandardFloats standard_floats;
    const auto byte = [](float share) {
        const float level = std::fmin(std::fmax(share, 0.0F), 1.0F);
        return static_cast<std::uint8_t>(
            std::lround(255 * (level <= 0.0031308F ? level * 12.92F
                                                   : 1.055F * std::pow(level, 1 / 2.4F) - 0.055F)));
    };
    return {byte(linear.x), byte(linear.y), byte(linear.z)};
}

Vec3 Palette::color_of(std::uint8_t material) const {
    // Grass, rock, sand, snow, soil, clay, moss and slate.
    constexpr std::array<Vec3, 8> earthy{{{0.09F, 0.17F, 0.035F},
                                          {0.24F, 0.21F, 0.19F},
                                          {0.56F, 0.43F, 0.23F},
                                          {0.72F, 0.75F, 0.8F},
                                          {0.16F, 0.09F, 0.045F},
                                          {0.42F, 0.15F, 0.07F},
                                          {0.04F, 0.11F, 0.06F},
                                          {0.08F, 0.1F, 0.14F}}};
    if (material < materials.size()) {
        return materials[material].color;
    }
    if (material < earthy.size()) {
        return earthy[material];
    }
    const StandardFloats standard_floats;
    const auto level = [&](int step) {
        return static_cast<float>(material * step % 256 + 20) / 450;
    };
    return {level(97), level(157), level(59)};
}

Vec3 Palette::color_of(const MaterialBlend& blend) const {
    const StandardFloats standard_floats;
    Vec3 color(0);
    for (std::size_t slot = 0; slot < blend.indices.size(); ++slot) {
        color += color_of(blend.indices[slot]) * (static_cast<float>(blend.weights[slot]) / 255);
    }
    return color;
}

VertexColor Palette::color_of(const Mesh& mesh, std::size_t vertex, MeshRole role) const {
    const StandardFloats standard_floats;
    VertexColor color;
    if (!mesh.colors.empty()) {
        color.tint = to_linear(mesh.colors[vertex]);
    }
    if (!mesh.block_vertices.empty()) {
        color.tint *= tint_of(mesh.block_vertices[vertex]);
    } else if (role == MeshRole::ground) {
        const MaterialBlend blend =
            mesh.materials.empty() ? MaterialBlend{} : mesh.materials[vertex];
        color.base = color_of(blend);
        color.unpainted = static_cast<float>(blend.weight_of(0)) / 255;
    }
    return color;
}

Vec3 Palette::tint_of(const BlockVertex& vertex) const {
    const StandardFloats standard_floats;
    const float light = 0.3F + 0.7F * static_cast<float>(vertex.light) / 255;
    return vertex.texture < textures.size()
               ? Vec3(light)
               : color_of(static_cast<std::uint8_t>(vertex.texture - 1)) * light;
}

Material Palette::material_of_surface(std::uint32_t layer) const {
    Material material{"surface", {0.02F, 0.11F, 0.19F}, 0.7F};
    if (layer < surface_layers.size()) {
        if (surface_layers[layer].material < materials.size()) {
            material = materials[surface_layers[layer].material];
        }
        material.name = surface_layers[layer].name;
    }
    return material;
}

Opacity Palette::opacity_of(const MeshSurface& surface) const {
    return surface.material < block_materials.size() ? block_materials[surface.material].opacity
                                                     : Opacity::opaque;
}

}  // namespace karst
