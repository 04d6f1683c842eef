// What the workers make of a chunk's voxels.
#pragma once

#include <functional>
#include <memory>

#include "karst/terrain/chunk_mesh.hpp"

namespace karst {

/// For the chunks within a Viewer's collision_distance.
struct CollisionSettings {
    int lod = 0;  ///< They all have this one, so they need no seams.
    /// Builds the host's physics shape on a worker thread; it comes back as ChunkMesh::cooked. It
    /// is called from many threads at once, also for chunks that are then cancelled.
    std::function<std::shared_ptr<void>(const ChunkMesh&)> cook;
};

}  // namespace karst
