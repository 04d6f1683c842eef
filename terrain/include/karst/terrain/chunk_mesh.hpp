// One chunk, as a host gets it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "karst/core/chunk_key.hpp"
#include "karst/core/mesh.hpp"
#include "karst/mesher/packed_mesh.hpp"
#include "karst/scatter/instance.hpp"

namespace karst {

/// Tells apart the meshes that one key has over time. A terrain never uses one twice, or uses 0.
enum class ChunkId : std::uint64_t {};

/// A chunk's part of a further surface, such as a sea. Its vertices have only positions and
/// normals: all of it has the material of its layer.
struct SurfaceMesh {
    std::uint32_t layer = 0;  ///< Among GraphGenerator::surface_layers().
    /// Never null, and empty only if it is packed. Its positions are from the chunk's origin.
    std::shared_ptr<const Mesh> mesh{};
    std::shared_ptr<const PackedMesh> packed{};  ///< As in ChunkMesh.

    [[nodiscard]] std::size_t triangle_count() const {
        return packed ? packed->triangle_count() : mesh->triangle_count();
    }
    [[nodiscard]] std::size_t byte_size() const {
        return packed ? packed->byte_size() : mesh->byte_size();
    }
};

struct ChunkMesh {
    ChunkKey key;
    Vec3i origin{0};  ///< Add it to the mesh's positions.
    /// The ground. Never null, and empty only if there are instances or surface meshes, or it is
    /// packed. The terrain keeps no copy.
    std::shared_ptr<const Mesh> mesh;
    std::vector<Instance> instances;  ///< Their positions are in the world.
    std::shared_ptr<void> cooked;     ///< What the `cook` of its settings made of it.
    ChunkId id{};
    /// In place of `mesh`, if MeshSettings::packing is set and there are triangles.
    std::shared_ptr<const PackedMesh> packed;
    /// By rising layer, those that have triangles here. Collision chunks have none.
    std::vector<SurfaceMesh> surface_meshes{};

    /// Of the ground and the surface meshes together.
    [[nodiscard]] std::size_t triangle_count() const {
        std::size_t count = packed ? packed->triangle_count() : mesh->triangle_count();
        for (const SurfaceMesh& surface : surface_meshes) {
            count += surface.triangle_count();
        }
        return count;
    }

    /// Of all its vertex and index buffers: what a host uploads, and what a Budget counts.
    [[nodiscard]] std::size_t byte_size() const {
        std::size_t bytes = packed ? packed->byte_size() : mesh->byte_size();
        for (const SurfaceMesh& surface : surface_meshes) {
            bytes += surface.byte_size();
        }
        return bytes;
    }
};

}  // namespace karst
