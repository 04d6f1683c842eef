// A finished group, on its way to the host.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "karst/core/mesh.hpp"
#include "streaming/planner.hpp"

namespace karst::terrain {

/// Counts the changes to a world's voxels.
using Version = std::uint64_t;

struct BuiltChunk {
    streaming::PlannedChunk chunk;
    std::shared_ptr<const Mesh> mesh;  ///< Null if it has no surface.
};

/// Unlike the host's ChangeGroup, it also lists the chunks that have no surface.
struct Delivery {
    std::vector<ChunkKey> removed;
    std::vector<BuiltChunk> added;
    int chunk_size = 0;
    /// After it, no shown chunk is older than this.
    Version version = 0;
};

}  // namespace karst::terrain
