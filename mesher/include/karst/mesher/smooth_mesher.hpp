// Distances in, triangles out: marching cubes, with transition cells at the seams between LODs.
#pragma once

#include <span>
#include <vector>

#include "karst/core/block_request.hpp"
#include "karst/core/chunk_key.hpp"
#include "karst/core/mesh.hpp"
#include "karst/core/result.hpp"
#include "karst/core/simd.hpp"
#include "karst/core/voxel_buffer.hpp"
#include "karst/mesher/seams.hpp"

namespace karst {

/// What to mesh.
struct SmoothChunk {
    ChunkKey key;
    int size = 32;           ///< Cells a side, from 1 to 32.
    Seams seams;             ///< Must be empty at LOD 0.
    bool materials = false;  ///< Whether vertices get materials.
    SimdLevel simd = default_simd_level();
    /// Vertices get materials also if any of the voxels has a material or a colour. So paint gives
    /// materials to a world that has none, but only to the chunks that it is in.
    bool materials_if_painted = false;
};

/// The voxels that mesh_smooth() reads: first the chunk with a margin of one voxel, then a thin
/// block of the finer LOD along each seam, and one of its voxels at each corner that is a seam
/// alone.
[[nodiscard]] std::vector<BlockRequest> blocks_to_mesh(const SmoothChunk& chunk);

/// The surface in a chunk, from the voxels of blocks_to_mesh(), in that order. Thread-safe.
///
/// Whatever the distances are, NaN and infinity too, positions and normals are finite and no
/// triangle has zero area. Chunks that meet share their border vertices bit for bit.
[[nodiscard]] Result<Mesh> mesh_smooth(const SmoothChunk& chunk,
                                       std::span<const VoxelBuffer> blocks);

}  // namespace karst
