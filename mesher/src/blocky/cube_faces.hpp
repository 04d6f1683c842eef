// The faces of cubes that can be seen, with their ambient occlusion.
#pragma once

#include "karst/mesher/blocky_mesher.hpp"
#include "mesher/src/blocky/type_masks.hpp"

namespace karst::mesher {

/// Two bits for each corner of a face: how many of the three blocks round it are opaque, or 3 if
/// both sides are. Corner u + 2v is in bits 2u + 4v.
using Occlusion = std::uint8_t;

/// A rectangle of faces.
struct alignas(16) Quad {
    std::array<std::int8_t, 3> block{};  ///< The lowest, from the chunk's origin.
    std::uint8_t side = 0;
    std::uint8_t width = 1;  ///< Along u.
    std::uint8_t height = 1;
    Occlusion occlusion = 0;
    std::uint8_t lod = 0;  ///< Of its blocks.
    std::uint16_t type = 0;
    Color color;
};

/// Of the face on a side of the voxel at this place in the buffer.
[[nodiscard]] Occlusion occlusion_at(const RowMasks& opaque, const Vec3i& voxel, int side);

/// The faces on the chunk's seams are left to add_seam_faces().
void add_cube_faces(const BlockyChunk& chunk, const VoxelBuffer& voxels, const TypeMasks& masks,
                    std::vector<Quad>& quads);

/// Closes one side of a chunk against finer blocks, whose own mesh takes the finer voxels to go on.
/// `fine` is the two layers on either side of the border.
void add_seam_faces(const VoxelBuffer& voxels, const VoxelBuffer& fine, const BlockTable& table,
                    int lod, int side, std::vector<Quad>& quads);

}  // namespace karst::mesher
