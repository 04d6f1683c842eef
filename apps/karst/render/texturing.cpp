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

VertexColor color_at(const Mesh& mesh, MeshRole role, std::uint32_t triangle, const Vec3& weights,
                     const Palette& palette) {
    VertexColor mixed{.base = Vec3(0), .tint = Vec3(0)};
    for (int i = 0; i < 3; ++i) {
        const VertexColor corner =
            palette.color_of(mesh, mesh.indices[std::size_t{triangle} * 3 + i], role);
        mixed.base += corner.base * weights[i];
        mixed.tint += corner.tint * weights[i];
        mixed.unpainted += corner.unpainted * weights[i];
    }
    return mixed;
}

}  // namespace karst::cli
