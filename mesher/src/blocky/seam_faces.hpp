// The faces between a chunk and finer ones.
#pragma once

#include "mesher/src/blocky/cube_faces.hpp"
#include "mesher/src/blocky/levels.hpp"

namespace karst::mesher {

struct LevelledVoxels {
    const VoxelBuffer& voxels;
    const Levels& levels;
    int lod = 0;
};

/// Closes one side of a chunk against finer blocks, whose own mesh takes the finer voxels to go on.
/// `fine` is the two layers on either side of the border.
void add_seam_faces(const LevelledVoxels& coarse, const LevelledVoxels& fine,
                    const BlockTable& table, int side, CubeFaces& faces);

}  // namespace karst::mesher
