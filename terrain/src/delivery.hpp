// A finished group, on its way to the host.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "karst/terrain/update.hpp"
#include "streaming/src/planner.hpp"
#include "terrain/src/chunk_builder.hpp"

namespace karst::terrain {

/// Counts the changes to a world's voxels.
using Version = std::uint64_t;

struct BuiltChunk {
    streaming::PlannedChunk chunk;
    Contents contents;

    [[nodiscard]] const Mesh* mesh() const { return contents.shown.mesh.get(); }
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
