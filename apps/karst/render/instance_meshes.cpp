#include "render/instance_meshes.hpp"

#include <glm/gtc/quaternion.hpp>

namespace karst::cli {
namespace {

void append(const Mesh& model, const Instance& instance, const Vec3i& origin, Mesh& mesh) {
    const auto [x, y, z, w] = instance.rotation;
    const glm::quat turn = glm::normalize(glm::quat(w, x, y, z));
    const Vec3 offset(instance.position - Vec3d(origin));
    for (const std::uint32_t index : model.indices) {
        mesh.indices.push_back(static_cast<std::uint32_t>(mesh.positions.size()));
        mesh.positions.push_back(offset + turn * (model.positions[index] * instance.scale));
        mesh.normals.push_back(turn * model.normals[index]);
        mesh.colors.push_back(model.colors[index]);
    }
}

}  // namespace

std::vector<ChunkMesh> with_instances(std::span<const ChunkMesh> chunks, const Palette& palette) {
    std::vector<ChunkMesh> all;
    for (const ChunkMesh& chunk : chunks) {
        all.push_back({chunk.key, chunk.origin, chunk.mesh});
    }
    for (const ChunkMesh& chunk : chunks) {
        const auto props = std::make_shared<Mesh>();
        for (const Instance& instance : chunk.instances) {
            append(palette.models[instance.layer].mesh, instance, chunk.origin, *props);
        }
        if (!props->empty()) {
            all.push_back({chunk.key, chunk.origin, props});
        }
    }
    return all;
}

FurtherSurfaces further_surfaces_of(std::span<const ChunkMesh> chunks, const Palette& palette) {
    FurtherSurfaces all;
    for (const ChunkMesh& chunk : chunks) {
        for (const SurfaceMesh& surface : chunk.surface_meshes) {
            all.meshes.push_back({chunk.key, chunk.origin, surface.mesh});
            all.materials.push_back(palette.material_of_surface(surface.layer));
        }
    }
    return all;
}

}  // namespace karst::cli
