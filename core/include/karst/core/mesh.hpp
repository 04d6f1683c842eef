// Indexed triangles.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "karst/core/box.hpp"
#include "karst/core/materials.hpp"

namespace karst {

/// What a vertex of a block has besides its position and normal.
struct BlockVertex {
    float u = 0;                ///< To the right, in texture widths. Textures must repeat.
    float v = 0;                ///< Downwards.
    std::uint16_t texture = 0;  ///< Among BlockLibrary::textures(): the layer of a texture array.
    std::uint8_t light = 255;   ///< Ambient occlusion: 255 in the open, 0 deep in a corner.

    friend bool operator==(const BlockVertex&, const BlockVertex&) = default;
};

/// The triangles of one material.
struct MeshSurface {
    std::uint32_t material = 0;  ///< Among BlockLibrary::materials().
    std::uint32_t first_index = 0;
    std::uint32_t index_count = 0;

    friend bool operator==(const MeshSurface&, const MeshSurface&) = default;
};

/// Vertices are final: the same mesh serves drawing, physics and export.
struct Mesh {
    std::vector<Vec3> positions;           ///< In voxels, from the origin of the chunk.
    std::vector<Vec3> normals;             ///< One a vertex, of length 1, pointing into the air.
    std::vector<MaterialBlend> materials;  ///< One a vertex, or none if all is material 0.
    std::vector<std::uint32_t> indices;    ///< Three a triangle, anticlockwise seen from the air.
    std::vector<Color> colors;             ///< A tint: one a vertex, or none if all is white.
    std::vector<float> attributes;         ///< For each vertex, GraphGenerator::attribute_names().

    // Only meshes of blocks have these.
    std::vector<BlockVertex> block_vertices;
    std::vector<MeshSurface> surfaces;

    [[nodiscard]] bool empty() const { return indices.empty(); }
    [[nodiscard]] std::size_t triangle_count() const { return indices.size() / 3; }

    /// Of the vertices and the indices.
    [[nodiscard]] std::size_t byte_size() const {
        const auto bytes = [](const auto& array) { return array.size() * sizeof array[0]; };
        return bytes(positions) + bytes(normals) + bytes(materials) + bytes(indices) +
               bytes(colors) + bytes(attributes) + bytes(block_vertices);
    }

    /// It must have a vertex.
    [[nodiscard]] Box bounds() const {
        Box box{positions.front(), positions.front()};
        for (const Vec3& position : positions) {
            box = box.joined({position, position});
        }
        return box;
    }
};

}  // namespace karst
