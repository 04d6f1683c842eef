// Types in, textured cubes out.
#pragma once

#include <functional>

#include "karst/core/block_request.hpp"
#include "karst/core/chunk_key.hpp"
#include "karst/core/simd.hpp"
#include "karst/core/voxel_buffer.hpp"
#include "karst/mesher/block_library.hpp"
#include "karst/mesher/seams.hpp"

namespace karst {

/// A transparent block above LOD 0 at the top of a sea, or of the like.
struct SurfaceBlock {
    Vec3i position{0};  ///< Of its lowest voxel.
    std::uint16_t type = 0;
    int depth = 1;  ///< How many voxels high its type stands in it, from 1 to 2^lod.
};

/// What to mesh. Above LOD 0, a cutout model is left out, and any other model is a cube.
struct BlockyChunk {
    ChunkKey key;
    int size = 32;  ///< Blocks a side, from 1 to 32.
    Seams seams;    ///< Must be empty at LOD 0.
    /// Joins faces of one type and colour into rectangles, where that leaves their ambient
    /// occlusion exactly as it is. Their corners then meet others' edges.
    bool merge_faces = true;
    SimdLevel simd = default_simd_level();
    /// Keeps a sea at one level at every LOD. It is given blocks of one LOD that are full, and
    /// lowers the depth of those that are not. Without it, they all stay full.
    std::function<Result<>(int lod, std::span<SurfaceBlock> blocks)> measure_depths = nullptr;
};

/// The voxels that mesh_blocky() reads: first the chunk with a margin of one voxel, then two layers
/// of the finer LOD at each face that is a seam. With `measure_depths`, upright ones are a row
/// taller.
[[nodiscard]] std::vector<BlockRequest> blocks_to_mesh(const BlockyChunk& chunk);

/// The faces that can be seen, from the voxels of blocks_to_mesh(), in that order. Thread-safe.
/// The types that the library does not have are added to `unknown_types`, if it is given.
[[nodiscard]] Result<Mesh> mesh_blocky(const BlockyChunk& chunk,
                                       std::span<const VoxelBuffer> blocks,
                                       const BlockLibrary& library,
                                       std::vector<std::uint16_t>* unknown_types = nullptr);

}  // namespace karst
