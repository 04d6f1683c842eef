// What materials, blocks and instances look like in pictures and exported files.
#pragma once

#include <string>
#include <vector>

#include "karst/graph/graph_orders.hpp"
#include "karst/mesher/block_library.hpp"

namespace karst {

struct Material {
    std::string name;
    Vec3 color{0.5F};   ///< Linear red, green and blue, from 0 to 1.
    float opacity = 1;  ///< From 0 to 1. Only further surfaces heed it; the ground is opaque.
};

/// From sRGB, as colour pickers give it.
[[nodiscard]] Vec3 to_linear(const Color& color);
[[nodiscard]] Color to_srgb(const Vec3& linear);

struct Texture {
    int width = 0;
    int height = 0;
    std::vector<Color> pixels;  ///< From the top row down.
};

/// What the instances of a layer look like.
struct Model {
    std::string name;
    Mesh mesh;  ///< With normals and colours.
};

/// What a mesh is of. Its colours tint the ground's materials, but they are all that a model has.
enum class MeshRole : std::uint8_t { ground, model };

/// A vertex is drawn in `base * tint`, times its texture if it has one. All are linear.
struct VertexColor {
    Vec3 base{1};  ///< Of its materials. White for blocks and models.
    Vec3 tint{1};  ///< Paint or a model's colour, and for blocks tint_of().
    /// How much of `base` is material 0, from 0 to 1, for a renderer that gives unpainted ground
    /// colours of its own.
    float unpainted = 0;
};

struct Palette {
    std::vector<Material> materials;  ///< By index. Those past the end get colours of their own.
    /// By BlockVertex::texture. Past the end, texture n is the colour of material n - 1.
    std::vector<Texture> textures;
    std::vector<BlockMaterial> block_materials;  ///< By MeshSurface::material.
    std::vector<Model> models;                   ///< By Instance::layer.
    std::vector<std::string> attribute_names;    ///< Of Mesh::attributes.
    std::vector<SurfaceLayer> surface_layers{};  ///< By SurfaceMesh::layer.

    [[nodiscard]] Vec3 color_of(std::uint8_t material) const;
    [[nodiscard]] Vec3 color_of(const MaterialBlend& blend) const;
    [[nodiscard]] VertexColor color_of(const Mesh& mesh, std::size_t vertex, MeshRole role) const;
    /// What a texture is multiplied by: the occlusion, and its own colour if there is no texture.
    [[nodiscard]] Vec3 tint_of(const BlockVertex& vertex) const;
    /// What a SurfaceMesh is drawn in, under the name of its layer. If the layer or its material is
    /// past the end, that is water.
    [[nodiscard]] Material material_of_surface(std::uint32_t layer) const;
    [[nodiscard]] Opacity opacity_of(const MeshSurface& surface) const;
};

}  // namespace karst
