// The faces of the cubes at the top of a sea.
#pragma once

#include "mesher/src/blocky/cube_faces.hpp"
#include "mesher/src/blocky/levels.hpp"

namespace karst::mesher {

/// Takes the lowered cubes out of `masks.cubes`, and adds their faces. Where two cubes of one type
/// differ in level, the higher shows the strip between the two. Seams are left to add_seam_faces(),
/// but for lowered tops, which do not lie on them.
void add_lowered_faces(const BlockyChunk& chunk, const VoxelBuffer& voxels, const Levels& levels,
                       TypeMasks& masks, CubeFaces& faces);

}  // namespace karst::mesher
