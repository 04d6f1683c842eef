// The parts of a running terrain, and how they are wired together.
#pragma once

#include <set>

#include "karst/terrain/settings.hpp"
#include "terrain/src/chunk_stream.hpp"
#include "terrain/src/edit_queue.hpp"
#include "terrain/src/saver.hpp"
#include "terrain/src/viewer_set.hpp"
#include "terrain/src/workers.hpp"

namespace karst::terrain {

/// Terrain has the contracts, and guards each call. Here, all lengths are in voxels.
class Engine {
public:
    /// The settings must have been checked. Call open() next.
    explicit Engine(const TerrainSettings& settings);
    ~Engine();

    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;

    [[nodiscard]] Result<> open();

    [[nodiscard]] const ViewerSet& viewers() const { return viewers_; }
    [[nodiscard]] Result<ViewerId> add_viewer(const Viewer& viewer);
    [[nodiscard]] Result<> set_viewer(ViewerId id, const Viewer& viewer);
    [[nodiscard]] Result<> remove_viewer(ViewerId id);
    [[nodiscard]] Result<> set_lod_settings(const LodSettings& settings);

    /// Appends what is finished to an update.
    void collect(const Budget& budget, const Uploader& uploader, Update& update) noexcept;
    /// Without an area, until it is idle.
    [[nodiscard]] Update wait(const std::optional<Box>& area, Seconds timeout) noexcept;

    [[nodiscard]] bool is_ready(const Box& area) const;
    [[nodiscard]] bool has_collision(const Box& area) const;
    [[nodiscard]] bool is_idle() const;
    [[nodiscard]] TerrainStats stats();

    /// One task on the calling thread.
    bool work() noexcept;

    /// Finishes the queued edits, calls `change(volume)`, and has the workers follow it.
    template <class Change>
    auto change_world(const Change& change) {
        edit_queue_.finish();
        auto result = change(volume_);
        workers_.wake();
        return result;
    }

    [[nodiscard]] EditId queue_edit(EditQueue::Change change);
    void finish_queued_edits() noexcept;

    /// These two take their turn among the queued edits.
    void begin_undo_group() noexcept;
    [[nodiscard]] Result<> end_undo_group();

    /// For a call that has no result of its own: the next update reports it.
    void report_later(Error error) noexcept { late_error_ = std::move(error); }

    [[nodiscard]] world::Volume& volume() { return volume_; }
    [[nodiscard]] const Hooks& hooks() const { return hooks_; }
    /// It fails if there is no store.
    [[nodiscard]] Result<Saver*> saver();

private:
    [[nodiscard]] PipelineSetup setup_for(Recipe recipe, const TerrainSettings& settings);
    [[nodiscard]] Result<> check(const Viewer& viewer, const LodSettings& settings) const;
    void aim(const LodSettings& settings, std::span<const Viewer> anchors);
    [[nodiscard]] TaskCounts count_tasks();
    bool run_task() noexcept;
    void after_queued_edits(void (*step)(world::History&)) noexcept;
    void tidy_up() noexcept;

    [[nodiscard]] Result<> collect_chunks(const Budget& budget, const Uploader& uploader,
                                          Update& update);
    void collect_news(Update& update);
    void warn_of_unknown_types(const Delivery& delivery, Update& update);
    void log(const Update& update, std::size_t first_error, std::size_t first_warning) const;

    const Hooks hooks_;
    const Handover handover_;
    const int collision_lod_;
    LodSettings lod_;
    ViewerSet viewers_;
    std::set<std::uint16_t> unknown_types_;  ///< Those that the host has been warned of.
    std::optional<Error> late_error_;
    ChunkStream drawing_;
    ChunkStream collision_;
    world::Volume volume_;
    EditQueue edit_queue_;
    int open_undo_groups_ = 0;  ///< As the host has called; the history may lag behind.
    // These two use those above from other threads, so they stop first.
    Workers workers_;
    std::optional<Saver> saver_;
};

}  // namespace karst::terrain
