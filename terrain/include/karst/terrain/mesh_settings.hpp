// What the workers make of a chunk's voxels. docs/meshes.md says what each option is for.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "karst/core/result.hpp"
#include "karst/mesher/detail_texture.hpp"
#include "karst/mesher/packed_mesh.hpp"
#include "karst/terrain/chunk_mesh.hpp"

namespace karst {

/// Which chunks of smooth ground get a DetailTexture.
struct DetailSettings {
    /// Along a cell's side: 2, 4 or 8, or 0 for no textures. A texel is never smaller than a voxel,
    /// so LOD 1 has at most 2, and LOD 2 at most 4.
    int texels_per_cell = 0;
    int first_lod = 1;  ///< Finer chunks get none. At least 1.
};

/// For the chunks that are drawn. Blocks heed only `packing`, `allocate` and `cook`. Further
/// surfaces heed those and `simplify`.
struct MeshSettings {
    /// How far smooth meshes may stray to save triangles, in cells of their own LOD: 0 to 4.
    float simplify = 0;
    /// Gives the three corners of each triangle the same four material indices.
    bool triangle_materials = false;
    /// With it, chunks come as ChunkMesh::packed.
    std::optional<PackSettings> packing;
    /// Finds the host's own memory for a packed chunk; it comes back in PackedMesh::buffers. If the
    /// spans are empty, Karst allocates. It is called on the workers, from many at once, and also
    /// for chunks that are then cancelled; so let the buffers' `owner` free the memory. Each
    /// of a chunk's surface meshes takes a call of its own.
    std::function<PackedBuffers(const ChunkKey&, const PackedLayout&)> allocate;
    DetailSettings detail;
    /// Turns a finished chunk into the host's own form, as CollisionSettings::cook does.
    std::function<std::shared_ptr<void>(const ChunkMesh&)> cook;
};

/// For the chunks within a Viewer's collision_distance.
struct CollisionSettings {
    int lod = 0;  ///< They all have this one, so they need no seams.
    /// Builds the host's physics shape on a worker thread; it comes back as ChunkMesh::cooked. It
    /// is called from many threads at once, also for chunks that are then cancelled.
    std::function<std::shared_ptr<void>(const ChunkMesh&)> cook;
    float simplify = 0;  ///< As in MeshSettings.
};

/// Terrain::create() makes these checks too.
[[nodiscard]] Result<> check(const MeshSettings& settings);
[[nodiscard]] Result<> check(const CollisionSettings& settings);

}  // namespace karst
