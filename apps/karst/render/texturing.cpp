#include "render/texturing.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

namespace karst::cli {

Vec3 corner_weights(const std::array<Vec3d, 3>& corners, const Vec3d& ray) {
    const Vec3d volumes{glm::dot(ray, glm::cross(corners[1], corners[2])),
                        glm::dot(ray, glm::cross(corners[2], corners[0])),
                        glm::dot(ray, glm::cross(corners[0], corners[1]))};
    const Vec3d sizes = glm::abs(volumes) + 1e-30;
    return sizes / (sizes.x + sizes.y + sizes.z);
}

Color texel_at(const Mesh& mesh, std::uint32_t triangle, const Vec3& weights,
               const Palette& palette) {
    const std::uint32_t* const ids = &mesh.indices[std::size_t{triangle} * 3];
    if (mesh.block_vertices.empty() ||
        mesh.block_vertices[ids[0]].texture >= palette.textures.size()) {
        return {};
    }
    glm::vec2 place(0);
    for (int i = 0; i < 3; ++i) {
        const BlockVertex& vertex = mesh.block_vertices[ids[i]];
        place += glm::vec2(vertex.u, vertex.v) * weights[i];
    }
    const Texture& texture = palette.textures[mesh.block_vertices[ids[0]].texture];
    const glm::ivec2 size(texture.width, texture.height);
    const glm::ivec2 texel =
        glm::clamp(glm::ivec2(glm::fract(place) * glm::vec2(size)), {0, 0}, size - 1);
    return texture.pixels[texel.y * size.x + texel.x];
}

Vec3 tint_at(const Mesh& mesh, std::uint32_t triangle, const Vec3& weights,
             const Palette& palette) {
    Vec3 tint(0);
    for (int i = 0; i < 3; ++i) {
        const std::uint32_t id = mesh.indices[std::size_t{triangle} * 3 + i];
        tint += (mesh.colors.empty() ? Vec3(1) : to_linear(mesh.colors[id])) * weights[i] *
                (mesh.block_vertices.empty() ? Vec3(1) : palette.tint_of(mesh.block_vertices[id]));
    }
    return tint;
}

}  // namespace karst::cli
