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

struct ChunkMesh {
    ChunkKey key;
    Vec3i origin{0};  ///< Add it to the mesh's positions.
    /// Never null, and empty only if there are instances or it is packed. The terrain keeps no
    /// copy.
    std::shared_ptr<const Mesh> mesh;
    std::vector<Instance> instances;  ///< Their positions are in the world.
    std::shared_ptr<void> cooked;     ///< What the `cook` of its settings made of it.
    ChunkId id{};
    /// In place of `mesh`, if MeshSettings::packing is set and there are triangles.
    std::shared_ptr<const PackedMesh> packed;

    [[nodiscard]] std::size_t triangle_count() const {
        return packed ? packed->triangle_count() : mesh->triangle_count();
    }

    /// Of its vertex and index buffers: what a host uploads, and what a Budget counts.
    [[nodiscard]] std::size_t byte_size() const {
        return packed ? packed->byte_size() : mesh->byte_size();
    }
};

}  // namespace karst
