#include "terrain/src/engine.hpp"

#include "core/src/fail.hpp"
#include "terrain/src/zone.hpp"

namespace karst::terrain {

Engine::Engine(const TerrainSettings& settings)
    : hooks_(settings.hooks),
      handover_(settings.handover),
      collision_lod_(settings.collision.lod),
      lod_(settings.lod),
      drawing_(setup_for(recipe_for(settings.meshes), settings)),
      collision_(setup_for(recipe_for(settings.collision), settings)),
      volume_({settings.generator, settings.save.store, settings.edits, settings.blocks,
               settings.space},
              [this](const SharedWorld& world, const streaming::ChangedSpace& changed) {
                  drawing_.set_world(world, changed);
                  collision_.set_world(world, changed);
              }),
      workers_(settings.threading, {[this] { return count_tasks(); }, [this] { run_task(); }}) {
    if (settings.save.store != nullptr) {
        saver_.emplace(settings.save, volume_, hooks_, [this] { tidy_up(); });
    }
}

Engine::~Engine() {
    drawing_.stop();
    collision_.stop();
    edit_queue_.finish();
}

PipelineSetup Engine::setup_for(Recipe recipe, const TerrainSettings& settings) {
    return {.recipe = std::move(recipe),
            .notes_ground = settings.save.store != nullptr && settings.save.keep_generated,
            .hooks = &hooks_,
            .moved = [this] { tidy_up(); }};
}

Result<> Engine::open() {
    return saver_ ? saver_->open(workers_.has_threads()) : Result<>();
}

Result<Saver*> Engine::saver() {
    if (!saver_) {
        return fail("the terrain has no store; set save.store when creating it");
    }
    return &*saver_;
}

// Viewers

Result<> Engine::check(const Viewer& viewer, const LodSettings& settings) const {
    KARST_TRY(streaming::check(viewer, settings, volume_.state()->precision()));
    return check_collision(viewer, settings, collision_lod_);
}

/// If it throws, nothing has changed.
void Engine::aim(const LodSettings& settings, std::span<const Viewer> anchors) {
    ChunkStream::Aim to_draw({settings, drawing_viewers(anchors)});
    ChunkStream::Aim to_collide(
        {collision_lods(settings, collision_lod_), collision_viewers(anchors, settings)});
    drawing_.aim(std::move(to_draw), volume_);
    collision_.aim(std::move(to_collide), volume_);
    workers_.wake();
}

Result<ViewerId> Engine::add_viewer(const Viewer& viewer) {
    KARST_TRY(check(viewer, lod_));
    ViewerSet next = viewers_;
    const ViewerId id = next.add(viewer);
    aim(lod_, next.anchors());
    viewers_ = std::move(next);
    return id;
}

Result<> Engine::set_viewer(ViewerId id, const Viewer& viewer) {
    KARST_TRY(viewers_.find(id));
    KARST_TRY(check(viewer, lod_));
    if (viewers_.would_move_anchor(id, viewer, lod_.hysteresis)) {
        ViewerSet next = viewers_;
        next.set_anchor(id, viewer);
        aim(lod_, next.anchors());
        viewers_ = std::move(next);
    }
    return {};
}

Result<> Engine::remove_viewer(ViewerId id) {
    KARST_TRY(viewers_.find(id));
    ViewerSet next = viewers_;
    next.remove(id);
    aim(lod_, next.anchors());
    viewers_ = std::move(next);
    return {};
}

Result<> Engine::set_lod_settings(const LodSettings& settings) {
    KARST_TRY(streaming::check(settings));
    for (const Viewer& viewer : viewers_.anchors()) {
        KARST_TRY(check(viewer, settings));
    }
    aim(settings, viewers_.anchors());
    lod_ = settings;
    return {};
}

// Queued edits

EditId Engine::queue_edit(EditQueue::Change change) {
    const EditId id = edit_queue_.add(std::move(change));
    workers_.wake();
    return id;
}

void Engine::finish_queued_edits() noexcept {
    edit_queue_.finish();
    workers_.wake();
}

void Engine::after_queued_edits(void (*step)(world::History&)) noexcept {
    if (!edit_queue_.is_finished()) {
        try {
            edit_queue_.add_step([this, step] { step(volume_.history()); });
            workers_.wake();
            return;
        } catch (const std::bad_alloc&) {
            finish_queued_edits();
        }
    }
    step(volume_.history());
}

void Engine::begin_undo_group() noexcept {
    ++open_undo_groups_;
    after_queued_edits([](world::History& history) { history.begin_group(); });
}

Result<> Engine::end_undo_group() {
    if (open_undo_groups_ == 0) {
        return fail("no undo group is open; begin one first");
    }
    --open_undo_groups_;
    after_queued_edits([](world::History& history) { history.end_group(); });
    return {};
}

// Tasks

/// All collision is urgent, since a player who waits for it cannot move. So are queued edits.
TaskCounts Engine::count_tasks() {
    TaskCounts counts = drawing_.mailbox().task_counts();
    counts.urgent += collision_.mailbox().task_counts().down_to(TaskPriority::background);
    counts.urgent += edit_queue_.has_task() ? 1 : 0;
    return counts;
}

bool Engine::run_task() noexcept {
    return edit_queue_.run_task() || collision_.run_task() || drawing_.run_task();
}

bool Engine::work() noexcept {
    const bool has_worked = (saver_ && !workers_.has_threads() && saver_->work()) || run_task();
    workers_.wake();
    return has_worked;
}

/// After a plan or a commit, from any thread: drops the edits that are far away, and wakes workers.
void Engine::tidy_up() noexcept {
    workers_.wake();
    try {
        View view = drawing_.mailbox().wanted_view();
        for (const Viewer& viewer : collision_.mailbox().wanted_view().viewers) {
            view.viewers.push_back(viewer);
        }
        volume_.layer().unload(view.lod, view.viewers);
    } catch (const std::bad_alloc&) {
        // They are dropped the next time.
    }
}

// Updates

void Engine::collect(const Budget& budget, const Uploader& uploader, Update& update) noexcept {
    const Zone zone(hooks_, "karst: update");
    const std::size_t first_error = update.errors.size();
    const std::size_t first_warning = update.warnings.size();
    const std::optional<std::uint64_t> committed_before = update.committed;
    if (Result<> handed = collect_chunks(budget, uploader, update); !handed) {
        report_later(std::move(handed.error()));
    }
    try {
        collect_news(update);
        if (hooks_.log && update.committed != committed_before) {
            hooks_.log(LogLevel::info, concat("commit ", *update.committed, " is durable"));
        }
    } catch (...) {
        report_later(current_exception_as_error());
    }
    log(update, first_error, first_warning);
    workers_.wake();
}

Result<> Engine::collect_chunks(const Budget& budget, const Uploader& uploader, Update& update) {
    const auto note = [this, &update](const Delivery& delivery) {
        warn_of_unknown_types(delivery, update);
        if (saver_) {
            saver_->note_shown(delivery);
        }
    };
    // Collision goes first, so that no failure of an uploader keeps it from the host.
    KARST_TRY(collision_.collect([&](Outbox& outbox) {
        Allowance allowance(budget);
        outbox.hand_over_groups(allowance, note, update.collision);
    }));
    return drawing_.collect([&](Outbox& outbox) {
        Allowance allowance(budget);
        if (handover_ == Handover::in_two_steps) {
            outbox.hand_over_in_two_steps(allowance, note, uploader, update);
        } else {
            outbox.hand_over_groups(allowance, note, update.groups);
        }
        outbox.hand_over_details(allowance, uploader, update);
    });
}

void Engine::collect_news(Update& update) {
    edit_queue_.take_results(update.edits);
    if (!late_error_) {
        late_error_ = workers_.take_error();
    }
    if (late_error_) {
        update.errors.push_back(std::move(*late_error_));
        late_error_.reset();
    }
    drawing_.mailbox().take_errors(update.errors);
    collision_.mailbox().take_errors(update.errors);
    if (saver_) {
        saver_->poll(update);
    }
}

void Engine::warn_of_unknown_types(const Delivery& delivery, Update& update) {
    for (const BuiltChunk& built : delivery.added) {
        for (const std::uint16_t type : built.contents.unknown_types) {
            if (!unknown_types_.contains(type)) {
                update.warnings.push_back(
                    concat("the block library has no type ", type,
                           ", so it shows as a marker; add a block with that id"));
                unknown_types_.insert(type);
            }
        }
    }
}

void Engine::log(const Update& update, std::size_t first_error, std::size_t first_warning) const {
    if (!hooks_.log) {
        return;
    }
    for (const Error& error : std::span(update.errors).subspan(first_error)) {
        hooks_.log(LogLevel::error, error.message);
    }
    for (const std::string& warning : std::span(update.warnings).subspan(first_warning)) {
        hooks_.log(LogLevel::warning, warning);
    }
}

Update Engine::wait(const std::optional<Box>& area, Seconds timeout) noexcept {
    const auto began = Mailbox::Clock::now();
    drawing_.mailbox().hurry_retry();
    collision_.mailbox().hurry_retry();
    Update update;
    for (;;) {
        collect({}, {}, update);
        const Seconds left = timeout - (Mailbox::Clock::now() - began);
        // With an error that there is no memory to report, waiting would never end.
        if ((area && is_ready(*area)) || is_idle() || !(left > Seconds::zero()) || late_error_) {
            return update;
        }
        const bool has_help = workers_.has_threads() && !workers_.is_stalled();
        if (has_help || !work()) {
            // Short enough to notice work that another thread's work() has made possible.
            const Seconds nap = std::min(left, Seconds(0.05));
            if (edit_queue_.is_idle()) {
                ChunkStream& busy = collision_.is_idle() ? drawing_ : collision_;
                busy.mailbox().wait_for_news(std::chrono::ceil<Mailbox::Clock::duration>(nap));
            } else {
                edit_queue_.wait_for_progress(nap);
            }
        }
    }
}

bool Engine::is_ready(const Box& area) const {
    return (drawing_.covers(area) && collision_.covers_in_range(area)) ||
           (collision_.covers(area) && drawing_.covers_in_range(area));
}

bool Engine::has_collision(const Box& area) const {
    return collision_.has_chunks_for(area);
}

bool Engine::is_idle() const {
    // In this order: an edit that has left the queue has told the streams.
    return !late_error_ && edit_queue_.is_idle() && drawing_.is_idle() && collision_.is_idle();
}

TerrainStats Engine::stats() {
    TerrainStats stats;
    drawing_.add_stats(stats);
    collision_.add_stats(stats);
    stats.shown_chunks = drawing_.shown().mesh_count();
    stats.shown_triangles = drawing_.shown().triangle_count();
    stats.shown_bytes = drawing_.shown().byte_count();
    stats.collision_chunks = collision_.shown().mesh_count();
    const world::EditLayer::Stats edits = volume_.layer().stats();
    stats.edited_blocks = edits.blocks;
    stats.unsaved_blocks = edits.unsaved;
    stats.edit_bytes = edits.bytes;
    stats.undo_bytes = volume_.history().bytes();
    return stats;
}

}  // namespace karst::terrain
