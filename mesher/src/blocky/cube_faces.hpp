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

/// Confines a quad to a range of heights, in voxels from the chunk's origin.
struct QuadCut {
    std::size_t quad = 0;
    float bottom = 0;
    float top = 0;
};

struct CubeFaces {
    std::vector<Quad> quads;
    std::vector<QuadCut> cuts;

    /// Adds the part of a quad from `bottom` to `top`, which count from the floor of its block.
    void add_cut(const Quad& quad, float bottom, float top) {
        const auto floor = static_cast<float>(quad.block[1] * (1 << quad.lod));
        cuts.push_back({quads.size(), floor + bottom, floor + top});
        quads.push_back(quad);
    }
};

/// One unshaded face of a block, which looks like the voxel at `index`.
[[nodiscard]] inline Quad face_of(const Vec3i& block, int side, int lod, const VoxelBuffer& voxels,
                                  std::size_t index) {
    return {.block = {static_cast<std::int8_t>(block.x), static_cast<std::int8_t>(block.y),
                      static_cast<std::int8_t>(block.z)},
            .side = static_cast<std::uint8_t>(side),
            .lod = static_cast<std::uint8_t>(lod),
            .type = voxels.type[index],
            .color = voxels.color[index]};
}

/// Of the face on a side of the voxel at this place in the buffer.
[[nodiscard]] Occlusion occlusion_at(const RowMasks& opaque, const Vec3i& voxel, int side);

/// The faces on the chunk's seams are left to add_seam_faces().
void add_cube_faces(const BlockyChunk& chunk, const VoxelBuffer& voxels, const TypeMasks& masks,
                    std::vector<Quad>& quads);

}  // namespace karst::mesher
