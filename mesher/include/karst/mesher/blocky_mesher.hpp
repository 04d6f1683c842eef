// Types in, textured cubes out.
#pragma once

#include "karst/core/block_request.hpp"
#include "karst/core/chunk_key.hpp"
#include "karst/core/simd.hpp"
#include "karst/core/voxel_buffer.hpp"
#include "karst/mesher/block_library.hpp"
#include "karst/mesher/seams.hpp"

namespace karst {

/// What to mesh. Above LOD 0, an opaque model is a cube, and any other model is left out.
struct BlockyChunk {
    ChunkKey key;
    int size = 32;  ///< Blocks a side, from 1 to 32.
    Seams seams;    ///< Must be empty at LOD 0.
    /// Joins faces of one type and colour into rectangles, where that leaves their ambient
    /// occlusion exactly as it is. Their corners then meet others' edges.
    bool merge_faces = true;
    SimdLevel simd = default_simd_level();
};

/// The voxels that mesh_blocky() reads: first the chunk with a margin of one voxel, then two layers
/// of the finer LOD at each face that is a seam.
[[nodiscard]] std::vector<BlockRequest> blocks_to_mesh(const BlockyChunk& chunk);

/// The faces that can be seen, from the voxels of blocks_to_mesh(), in that order. Thread-safe.
/// The types that the library does not have are added to `unknown_types`, if it is given.
[[nodiscard]] Result<Mesh> mesh_blocky(const BlockyChunk& chunk,
                                       std::span<const VoxelBuffer> blocks,
                                       const BlockLibrary& library,
                                       std::vector<std::uint16_t>* unknown_types = nullptr);

}  // namespace karst
