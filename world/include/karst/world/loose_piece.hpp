// Ground that a dig has cut loose. See Terrain::detach_loose_pieces().
#pragma once

#include <cstddef>
#include <vector>

#include "karst/core/mesh.hpp"
#include "karst/modifiers/edit.hpp"

namespace karst {

/// The most voxels on each axis of the box in which pieces are looked for.
inline constexpr int max_detach_size = 256;

/// All its lengths are in voxels.
struct LoosePiece {
    /// The piece alone, and where it was. As an edit, it puts the piece back.
    Paste voxels;
    /// As the terrain showed it at LOD 0, from `voxels.position`. A smooth one is closed.
    Mesh mesh;
    std::size_t voxel_count = 0;  ///< Its volume.
    Vec3d center{0.0};            ///< Of its mass, in the world.
};

struct Detachment {
    std::vector<LoosePiece> pieces;  ///< In the order of their lowest voxels.
    EditResult result;               ///< Of the edit that left air in their place.
};

}  // namespace karst
