// What a terrain hands to its host.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "karst/core/result.hpp"
#include "karst/mesher/detail_texture.hpp"
#include "karst/modifiers/edit.hpp"
#include "karst/terrain/chunk_mesh.hpp"

namespace karst {

using Seconds = std::chrono::duration<double>;

/// Changes that belong in one frame. Remove first, then add: a key may be in both lists.
/// After any whole group, the shown chunks neither overlap nor leave a crack between them.
struct ChangeGroup {
    std::vector<ChunkKey> removed;
    std::vector<ChunkMesh> added;
    bool is_edit = false;  ///< As in ChunkSwitch.
};

/// How the chunks to draw reach the host. Collision always comes in groups.
enum class Handover : std::uint8_t {
    /// As Update::groups. It is the simplest, but a Budget cannot split a group.
    in_groups,
    /// First as Update::uploads, within the Budget, and later shown by Update::switches.
    in_two_steps,
};

/// The second step: a group whose new chunks have all been uploaded. It belongs in one frame.
struct ChunkSwitch {
    std::vector<ChunkId> hidden;  ///< They are never shown again, so free them.
    std::vector<ChunkId> shown;
    /// Whether the world itself changed: by an edit, a modifier or a new generator. Show that at
    /// once. Otherwise only the view changed, and the chunks may fade.
    bool is_edit = false;
};

/// The detail texture of a chunk that is shown.
struct ChunkDetail {
    ChunkKey key;
    ChunkId chunk{};
    std::shared_ptr<const DetailTexture> texture;  ///< Never null.
};

/// Of Terrain::queue_edit(). A terrain's count up from 1.
enum class EditId : std::uint64_t {};

struct FinishedEdit {
    EditId id{};
    Result<EditResult> result;  ///< What Terrain::edit() would have returned.
};

/// Apply `groups`, or `uploads` and then `switches`, and after those `details`.
struct Update {
    std::vector<ChangeGroup> groups;  ///< For drawing. Apply them in order.
    /// For physics: a second set of chunks, with its own keys.
    std::vector<ChangeGroup> collision;
    /// What went wrong in the background: a commit that failed, or a chunk that could not be built
    /// because its save cannot be read or the generator threw. The meshes there stay as they were,
    /// the area is not ready, and the terrain keeps trying. Each chunk is reported once, and
    /// one update reports at most 16; TerrainStats::failed_chunks counts them all.
    std::vector<Error> errors;
    std::vector<std::string> warnings;
    /// If a commit has finished: its number. It and all before it are durable.
    std::optional<std::uint64_t> committed;

    /// Chunks to prepare for drawing, but not yet to show. A switch shows each of them later.
    std::vector<ChunkMesh> uploads;
    std::vector<ChunkSwitch> switches;  ///< Apply them in order.
    /// They follow their chunks at a lower priority, with what is left of the budget.
    std::vector<ChunkDetail> details;

    /// In the order in which they were queued. Their meshes follow.
    std::vector<FinishedEdit> edits;
};

/// Limits what one update hands over. It always gives something if there is anything, however
/// large: one group, or in two steps one chunk. Collision has a budget of the same size to itself.
struct Budget {
    std::size_t chunks = std::numeric_limits<std::size_t>::max();  ///< A texture counts as one.
    std::size_t triangles = std::numeric_limits<std::size_t>::max();
    std::size_t bytes = std::numeric_limits<std::size_t>::max();  ///< Of meshes and textures.
    /// Nothing more is handed over once the update has taken this long. See Uploader.
    Seconds time = Seconds::max();
};

/// Takes uploads and details during update(), in place of the lists in its result, so that the
/// host's own work counts against Budget::time. They run on the calling thread, and must not call
/// the terrain. Either may be empty.
struct Uploader {
    std::function<void(ChunkMesh)> chunk;
    /// In groups, its chunk may be in this very update's result, and so not known yet.
    std::function<void(ChunkDetail)> detail;
};

struct TerrainStats {
    std::size_t shown_chunks = 0;  ///< Meshes that the host shows.
    std::size_t shown_triangles = 0;
    std::size_t collision_chunks = 0;
    std::size_t pending_chunks = 0;    ///< Waiting to be built, or being built.
    std::size_t pending_groups = 0;    ///< Finished, and waiting for update().
    std::size_t built_chunks = 0;      ///< So far, with a surface or not.
    std::size_t cancelled_chunks = 0;  ///< So far: no longer wanted before they were shown.
    std::size_t plans = 0;             ///< How often the wanted chunks were worked out for a view.
    std::size_t edited_blocks = 0;     ///< In memory, over all LODs.
    std::size_t unsaved_blocks = 0;
    std::size_t edit_bytes = 0;  ///< The memory of those blocks.
    std::size_t undo_bytes = 0;
    double plan_seconds = 0;  ///< The times are summed over the workers.
    double generate_seconds = 0;
    double mesh_seconds = 0;
    double detail_seconds = 0;
    std::size_t shown_bytes = 0;      ///< Of the shown meshes' vertices and indices.
    std::size_t failed_chunks = 0;    ///< Wanted, but they could not be built so far.
    std::size_t pending_details = 0;  ///< Textures that shown chunks are still owed.
};

}  // namespace karst
