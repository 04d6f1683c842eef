// A library of blocks, and meshes of them as sets of unit squares.
#pragma once

#include <glm/geometric.hpp>
#include <map>

#include "karst/mesher/block_library.hpp"
#include "support/results.hpp"

namespace karst::test {

enum Block : std::uint16_t { air, stone, grass, leaves, water, glass, slab, plant };

inline BlockLibrary::Pointer test_blocks() {
    const auto all = [](const char* name) {
        return std::array<std::string, 6>{name, name, name, name, name, name};
    };
    return must(BlockLibrary::create(
        {{"stone", stone, all("stone")},
         {"grass", grass, {"side", "side", "dirt", "top", "side", "side"}},
         {"leaves", leaves, all("leaves"), Opacity::cutout},
         {.name = "water",
          .id = water,
          .textures = all("water"),
          .opacity = Opacity::transparent,
          .collision = std::vector<Box>()},
         {"glass", glass, all("glass"), Opacity::transparent, "shiny"},
         {.name = "slab",
          .id = slab,
          .textures = all("stone"),
          .model = std::vector<Box>{{{0, 0, 0}, {1, 0.5, 1}}}},
         {.name = "plant",
          .id = plant,
          .textures = all("leaves"),
          .opacity = Opacity::cutout,
          .model = Mesh{.positions = {{0, 0, 0}, {1, 0, 1}, {1, 1, 1}}, .indices = {0, 1, 2}}}}));
}

/// A square's lowest corner, and its side: -x, +x, -y, +y, -z or +z.
using FaceKey = std::array<int, 4>;

struct Face {
    int texture = 0;
    std::array<int, 4> light{};  ///< At its corners, by the next axis and then the one after.
    int red = 255;

    friend bool operator==(const Face&, const Face&) = default;
};

/// Calls `visit(key, face)` for each unit square of a mesh of cubes.
template <class Visit>
void for_each_face(const Mesh& mesh, const Vec3i& origin, const Visit& visit) {
    for (std::size_t first = 0; first < mesh.positions.size(); first += 4) {
        const Vec3i low(mesh.positions[first]);
        const Vec3i size = Vec3i(mesh.positions[first + 3]) - low;
        const int axis = size.x == 0 ? 0 : size.y == 0 ? 1 : 2;
        const int u = (axis + 1) % 3;
        const int v = (axis + 2) % 3;
        const auto light_at = [&](int i, int j) {
            int sum = 0;
            for (std::size_t k = first; k < first + 4; ++k) {
                const Vec3i corner = Vec3i(mesh.positions[k]) - low;
                sum += mesh.block_vertices[k].light * (size[u] - std::abs(corner[u] - i)) *
                       (size[v] - std::abs(corner[v] - j));
            }
            return sum / (size[u] * size[v]);
        };
        for (int i = 0; i < size[u]; ++i) {
            for (int j = 0; j < size[v]; ++j) {
                FaceKey key{origin.x + low.x, origin.y + low.y, origin.z + low.z,
                            2 * axis + (mesh.normals[first][axis] > 0 ? 1 : 0)};
                key[u] += i;
                key[v] += j;
                visit(key, Face{mesh.block_vertices[first].texture,
                                {light_at(i, j), light_at(i + 1, j), light_at(i, j + 1),
                                 light_at(i + 1, j + 1)},
                                mesh.colors.empty() ? 255 : mesh.colors[first].red});
            }
        }
    }
}

}  // namespace karst::test
