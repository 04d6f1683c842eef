// From quads and models to a mesh, with one surface for each material.
#pragma once

#include "mesher/src/blocky/cube_faces.hpp"

namespace karst::mesher {

/// One part of one block's model, at LOD 0.
struct PlacedPart {
    Vec3 block{0};
    std::uint16_t type = 0;
    int side = no_side;
    Occlusion occlusion = 0;
    Color color;
    int further_blocks = 0;  ///< It stands for so many more along x. See ModelPart::stretch.
};

[[nodiscard]] Mesh write_mesh(const CubeFaces& faces, std::span<const PlacedPart> parts,
                              const BlockTable& table, SimdLevel simd);

}  // namespace karst::mesher
