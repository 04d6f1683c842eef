// A world, streamed as meshes around its viewers.
#pragma once

#include <cstdint>
#include <memory>

#include "karst/modifiers/modifier.hpp"
#include "karst/terrain/settings.hpp"
#include "karst/terrain/update.hpp"
#include "karst/world/loose_piece.hpp"
#include "karst/world/snapshot.hpp"

namespace karst {

enum class ViewerId : std::uint64_t {};

/// Say where the viewers are, and call update() once a frame.
///
/// One thread at a time may use a terrain; work() and snapshot() may be called from any. A call
/// that returns an error has changed nothing.
///
/// Viewers, areas, brushes and modifiers are in the host's units; see SpaceSettings::voxel_size.
class Terrain {
public:
    [[nodiscard]] static Result<Terrain> create(const TerrainSettings& settings);

    Terrain(Terrain&& other) noexcept;
    Terrain& operator=(Terrain&& other) noexcept;
    /// Commits, cancels all other work, and waits for the tasks that are running.
    ~Terrain();

    // Streaming

    [[nodiscard]] Result<ViewerId> add_viewer(const Viewer& viewer);
    Result<void> set_viewer(ViewerId id, const Viewer& viewer);
    Result<void> move_viewer(ViewerId id, const Vec3d& position);
    Result<void> remove_viewer(ViewerId id);

    /// The old world stays shown until the new one replaces it, in one group. Between two
    /// GraphGenerators, only the chunks in which they may differ are rebuilt. If memory runs
    /// out, the old generator stays, and the next update says so.
    void set_generator(std::shared_ptr<const Generator> generator);
    Result<void> set_lod_settings(const LodSettings& settings);

    /// The changes that are finished. It never generates, meshes or waits for a worker.
    [[nodiscard]] Update update(const Budget& budget = {});
    [[nodiscard]] Update update(const Budget& budget, const Uploader& uploader);

    /// Whether update() has returned all of `area`, as the world is now and in the detail that the
    /// viewers call for. That includes collision, as far as their collision distances reach.
    /// Empty space gets ready too; space that no viewer reaches never does.
    [[nodiscard]] bool is_ready(const Box& area) const;

    /// Whether update() has returned collision for all of `area`, so that a body can move there.
    /// Unlike is_ready(), it waits neither for the chunks to draw nor for the latest edits.
    [[nodiscard]] bool has_collision(const Box& area) const;

    /// Whether update() has returned everything that the viewers call for, but for chunks that
    /// cannot be built. Later updates try those again, and each wait does so once.
    [[nodiscard]] bool is_idle() const;

    /// Gathers updates until `area` is ready, the terrain is idle, or the time is up.
    [[nodiscard]] Update wait_until_ready(const Box& area, Seconds timeout = Seconds::max());

    /// Gathers updates until the terrain is idle or the time is up.
    [[nodiscard]] Update wait_until_idle(Seconds timeout = Seconds::max());

    /// Does one task, such as one chunk, on this thread. Returns false if none was waiting.
    bool work();

    [[nodiscard]] TerrainStats stats() const;

    // Changing the world. It works anywhere, shown or not; meshes follow through update().

    /// It is done when it returns, and may read the save to do so.
    Result<EditResult> edit(const Edit& edit);

    /// The same edit, made by a worker; its result arrives in Update::edits. Queued edits keep
    /// their order, also among undo groups. Any other change of the world or its data, a commit and
    /// the destructor first finish them. Until then, a snapshot may or may not show them.
    Result<EditId> queue_edit(Edit edit);

    /// Takes out the pieces of matter that lie wholly inside a box and touch nothing else, and
    /// leaves air, as one step to undo. The box may be up to max_detach_size voxels a side.
    Result<Detachment> detach_loose_pieces(const Box& box);

    /// These return false if there is no step to take.
    Result<bool> undo();
    Result<bool> redo();

    /// The edits between these two are one step. They nest.
    void begin_undo_group();
    Result<> end_undo_group();

    [[nodiscard]] Result<ModifierId> add_modifier(const Modifier& modifier);
    /// It keeps its place in the order.
    Result<> set_modifier(ModifierId id, const Modifier& modifier);
    Result<> remove_modifier(ModifierId id);

    /// The world as it is now, for queries.
    [[nodiscard]] Snapshot snapshot() const;

    // Saving. These fail if the terrain has no store.

    /// Saves the edits so far in the background, all or none. Returns the number that
    /// Update::committed reaches once they are durable. If it fails, they stay for the next one.
    Result<std::uint64_t> commit();
    [[nodiscard]] Result<> commit_and_wait();

    /// Up to 8 MiB of the host's own, such as inventories, committed together with the edits.
    Result<> set_world_data(std::string bytes);
    [[nodiscard]] Result<std::string> world_data() const;

private:
    struct Parts;
    explicit Terrain(std::unique_ptr<Parts> parts);

    std::unique_ptr<Parts> parts_;
};

}  // namespace karst
