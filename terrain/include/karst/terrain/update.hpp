// What a terrain hands to its host.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "karst/core/result.hpp"
#include "karst/terrain/chunk_mesh.hpp"

namespace karst {

/// Changes that belong in one frame. Remove first, then add: a key may be in both lists.
/// After any whole group, the shown chunks neither overlap nor leave a crack between them.
struct ChangeGroup {
    std::vector<ChunkKey> removed;
    std::vector<ChunkMesh> added;
};

struct Update {
    std::vector<ChangeGroup> groups;  ///< For drawing. Apply them in order.
    std::vector<ChangeGroup>
        collision;  ///< For physics: a second set of chunks, with its own keys.
    /// What went wrong in the background: a commit that failed, or a chunk that is left empty
    /// because its save is damaged or the generator threw.
    std::vector<Error> errors;
    std::vector<std::string> warnings;
    /// If a commit has finished: its number. It and all before it are durable.
    std::optional<std::uint64_t> committed;
};

/// Limits the meshes that one update adds. A group is never split, and one is always returned if
/// there is one, however large. Collision has a budget of the same size to itself.
struct Budget {
    std::size_t chunks = std::numeric_limits<std::size_t>::max();
    std::size_t triangles = std::numeric_limits<std::size_t>::max();
};

struct TerrainStats {
    std::size_t shown_chunks = 0;  ///< Meshes that the host holds.
    std::size_t shown_triangles = 0;
    std::size_t collision_chunks = 0;
    std::size_t pending_chunks = 0;    ///< Waiting to be built, or being built.
    std::size_t pending_groups = 0;    ///< Finished, and waiting for update().
    std::size_t built_chunks = 0;      ///< So far, with a surface or not.
    std::size_t cancelled_chunks = 0;  ///< So far: no longer wanted before they were shown.
    std::size_t plans = 0;             ///< How often the wanted chunks were worked out.
    std::size_t edited_blocks = 0;     ///< In memory, over all LODs.
    std::size_t unsaved_blocks = 0;
    std::size_t edit_bytes = 0;  ///< The memory of those blocks.
    std::size_t undo_bytes = 0;
    double plan_seconds = 0;  ///< These three are summed over the workers.
    double generate_seconds = 0;
    double mesh_seconds = 0;
};

}  // namespace karst
