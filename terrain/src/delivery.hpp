// A finished group, on its way to the host.
#pragma once

#include <list>
#include <map>
#include <memory>
#include <vector>

#include "karst/terrain/update.hpp"
#include "streaming/src/planner.hpp"
#include "terrain/src/chunk_builder.hpp"
#include "terrain/src/footprint.hpp"

namespace karst::terrain {

using SharedWorld = std::shared_ptr<const world::WorldState>;

/// What is remembered of a chunk once the host has its mesh.
struct ChunkSummary {
    ChunkId id{};  ///< 0 if it holds nothing, and the host never hears of it.
    std::size_t triangles = 0;
    std::size_t bytes = 0;

    [[nodiscard]] bool is_visible() const { return id != ChunkId{}; }
};

struct BuiltChunk {
    streaming::PlannedChunk chunk;
    Contents contents;
    SharedWorld ground;  ///< What it was built from, without the edits; only for keep_generated.
    ChunkSummary summary;
};

/// Unlike the host's ChangeGroup, it also lists the chunks that have no surface.
struct Delivery {
    std::vector<ChunkKey> removed;
    std::vector<BuiltChunk> added;
    int chunk_size = 0;
    /// It removes every chunk that the host has, and `removed` is empty.
    bool replaces_all = false;
    /// The change of voxels that it shows, if any. Nothing else owns this, so a weak pointer to it
    /// expires when the host has taken the delivery.
    std::shared_ptr<const streaming::ChangedSpace> edit;
    Footprint footprint;
    std::size_t plan = 0;      ///< How many plans had been made when it was finished.
    std::size_t uploaded = 0;  ///< How many of `added` have been handed over in a first step.
};

// Both move from one owner to the next without allocating, so none can get lost on the way.
using Deliveries = std::list<Delivery>;
using Details = std::map<ChunkId, ChunkDetail>;

}  // namespace karst::terrain
