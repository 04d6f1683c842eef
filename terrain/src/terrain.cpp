#include "karst/terrain/terrain.hpp"

#include "core/src/fail.hpp"
#include "terrain/src/chunk_stream.hpp"
#include "terrain/src/saver.hpp"
#include "terrain/src/viewer_set.hpp"
#include "terrain/src/workers.hpp"

namespace karst {

struct Terrain::Parts {
    explicit Parts(const TerrainSettings& settings)
        : lod(settings.lod),
          collision_lod(settings.collision.lod),
          drawing(terrain::recipe_for(settings.meshes), [this] { tidy_up(); }),
          collision(terrain::recipe_for(settings.collision), [this] { tidy_up(); }),
          volume({settings.generator, settings.save.store, settings.edits, settings.blocks},
                 [this](const auto& world, const auto& changed) {
                     drawing.set_world(world, changed);
                     collision.set_world(world, changed);
                 }),
          workers(
              settings.threading,
              {[this] { return drawing.mailbox().task_count() + collision.mailbox().task_count(); },
               [this] { run_chunk_task(); }}) {
        if (settings.save.store != nullptr) {
            saver.emplace(settings.save, volume, workers.has_threads(), [this] { tidy_up(); });
        }
    }

    ~Parts() {
        drawing.stop();
        collision.stop();
    }

    /// Passes on the result of a change to the volume.
    template <class T>
    T woken(T result) {
        workers.wake();
        return result;
    }

    [[nodiscard]] Result<> check_store() const {
        return saver ? Result<>()
                     : fail("the terrain has no store; set save.store when creating it");
    }

    [[nodiscard]] Result<> check(const Viewer& viewer, const LodSettings& settings) const {
        KARST_TRY(streaming::check(viewer, settings));
        return terrain::check_collision(viewer, settings, collision_lod);
    }

    /// Collision comes first, since a player who waits for it cannot move.
    bool run_chunk_task() { return collision.run_task() || drawing.run_task(); }

    bool run_task() {
        return (saver && !workers.has_threads() && saver->work()) || run_chunk_task();
    }

    /// After a plan or a commit, from any thread: drops the edits that are far away, and wakes
    /// workers.
    void tidy_up() {
        terrain::Order view = drawing.mailbox().wanted_view();
        for (const Viewer& viewer : collision.mailbox().wanted_view().viewers) {
            view.viewers.push_back(viewer);
        }
        volume.layer().unload(view.lod, view.viewers);
        workers.wake();
    }

    void send_viewers() {
        const std::vector<Viewer> anchors = viewers.anchors();
        drawing.aim(lod, terrain::drawing_viewers(anchors), volume);
        collision.aim(terrain::collision_lods(lod, collision_lod),
                      terrain::collision_viewers(anchors, lod), volume);
        workers.wake();
    }

    void collect(const Budget& budget, Update& update) {
        const auto note = [&](const terrain::BuiltChunk& built, int chunk_size) {
            if (saver && built.chunk.key.lod == 0 && !built.chunk.vacant) {
                saver->shown(built.chunk.key, chunk_size);
            }
            for (const std::uint16_t type : built.contents.unknown_types) {
                if (unknown_types.insert(type).second) {
                    update.warnings.push_back(
                        concat("the block library has no type ", type,
                               ", so it shows as a marker; add a block with that id"));
                }
            }
        };
        drawing.collect(budget, note, update.groups, update.errors);
        collision.collect(budget, note, update.collision, update.errors);
        if (saver) {
            saver->poll(update);
        }
        workers.wake();
    }

    [[nodiscard]] bool is_idle() const {
        return drawing.mailbox().is_idle() && collision.mailbox().is_idle();
    }

    template <class Condition>
    Update collect_until(const Condition& done, Seconds timeout) {
        using Clock = terrain::Mailbox::Clock;
        const auto began = Clock::now();
        Update update;
        for (collect({}, update); !done() && !is_idle(); collect({}, update)) {
            const Seconds left = timeout - (Clock::now() - began);
            if (!(left > Seconds::zero())) {
                break;
            }
            if (workers.has_threads() || !run_task()) {
                // Short enough to notice work that another thread's work() has made possible.
                const Seconds nap = std::min(left, Seconds(0.05));
                (collision.mailbox().is_idle() ? drawing : collision)
                    .mailbox()
                    .wait_for_news(std::chrono::ceil<Clock::duration>(nap));
            }
        }
        return update;
    }

    LodSettings lod;
    const int collision_lod;
    terrain::ViewerSet viewers;
    std::set<std::uint16_t> unknown_types;  ///< Those that the host has been warned of.
    terrain::ChunkStream drawing;
    terrain::ChunkStream collision;
    world::Volume volume;
    // These two use those above from other threads, so they stop first.
    terrain::Workers workers;
    std::optional<terrain::Saver> saver;
};

Result<Terrain> Terrain::create(const TerrainSettings& settings) {
    KARST_TRY(streaming::check(settings.lod));
    KARST_TRY(terrain::check(settings.threading));
    if (!(settings.save.autosave >= Seconds::zero())) {
        return fail("the autosave interval is ", settings.save.autosave.count(),
                    "; use 0 or more seconds, or Seconds::max() for none");
    }
    KARST_TRY(check(settings.collision));
    KARST_TRY(check(settings.meshes));
    return without_exceptions([&]() -> Result<Terrain> {
        Terrain terrain(std::make_unique<Parts>(settings));
        for (std::size_t i = 0; i < settings.modifiers.size(); ++i) {
            KARST_TRY(
                within(concat("modifier ", i + 1), terrain.add_modifier(settings.modifiers[i])));
        }
        return terrain;
    });
}

Terrain::Terrain(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
Terrain::Terrain(Terrain&& other) noexcept = default;
Terrain& Terrain::operator=(Terrain&& other) noexcept = default;
Terrain::~Terrain() = default;

Result<ViewerId> Terrain::add_viewer(const Viewer& viewer) {
    KARST_TRY(parts_->check(viewer, parts_->lod));
    const ViewerId id = parts_->viewers.add(viewer);
    parts_->send_viewers();
    return id;
}

Result<void> Terrain::set_viewer(ViewerId id, const Viewer& viewer) {
    KARST_TRY(parts_->viewers.find(id));
    KARST_TRY(parts_->check(viewer, parts_->lod));
    if (parts_->viewers.set(id, viewer, parts_->lod.hysteresis)) {
        parts_->send_viewers();
    }
    return {};
}

Result<void> Terrain::move_viewer(ViewerId id, const Vec3d& position) {
    KARST_ASSIGN(Viewer viewer, parts_->viewers.find(id));
    viewer.position = position;
    return set_viewer(id, viewer);
}

Result<void> Terrain::remove_viewer(ViewerId id) {
    KARST_TRY(parts_->viewers.find(id));
    parts_->viewers.remove(id);
    parts_->send_viewers();
    return {};
}

void Terrain::set_generator(std::shared_ptr<const Generator> generator) {
    parts_->volume.set_generator(std::move(generator));
    parts_->workers.wake();
}

Result<void> Terrain::set_lod_settings(const LodSettings& settings) {
    KARST_TRY(streaming::check(settings));
    for (const Viewer& viewer : parts_->viewers.anchors()) {
        KARST_TRY(parts_->check(viewer, settings));
    }
    parts_->lod = settings;
    parts_->send_viewers();
    return {};
}

Update Terrain::update(const Budget& budget) {
    Update update;
    parts_->collect(budget, update);
    return update;
}

bool Terrain::is_ready(const Box& area) const {
    const terrain::ChunkStream& drawing = parts_->drawing;
    const terrain::ChunkStream& collision = parts_->collision;
    return (drawing.covers(area) && collision.covers_in_range(area)) ||
           (collision.covers(area) && drawing.covers_in_range(area));
}

bool Terrain::is_idle() const {
    return parts_->is_idle();
}

Update Terrain::wait_until_ready(const Box& area, Seconds timeout) {
    return parts_->collect_until([&] { return is_ready(area); }, timeout);
}

Update Terrain::wait_until_idle(Seconds timeout) {
    return parts_->collect_until([] { return false; }, timeout);
}

bool Terrain::work() {
    return parts_->woken(parts_->run_task());
}

TerrainStats Terrain::stats() const {
    TerrainStats stats;
    parts_->drawing.mailbox().add_stats(stats);
    parts_->collision.mailbox().add_stats(stats);
    stats.shown_chunks = parts_->drawing.shown().mesh_count();
    stats.shown_triangles = parts_->drawing.shown().triangle_count();
    stats.collision_chunks = parts_->collision.shown().mesh_count();
    const world::EditLayer::Stats edits = parts_->volume.layer().stats();
    stats.edited_blocks = edits.blocks;
    stats.unsaved_blocks = edits.unsaved;
    stats.edit_bytes = edits.bytes;
    stats.undo_bytes = parts_->volume.history().bytes();
    return stats;
}

Result<EditResult> Terrain::edit(const Edit& edit) {
    return parts_->woken(without_exceptions([&] { return parts_->volume.edit(edit); }));
}

Result<bool> Terrain::undo() {
    return parts_->woken(parts_->volume.undo());
}

Result<bool> Terrain::redo() {
    return parts_->woken(parts_->volume.redo());
}

void Terrain::begin_undo_group() {
    parts_->volume.history().begin_group();
}

Result<> Terrain::end_undo_group() {
    return parts_->volume.history().end_group();
}

Result<ModifierId> Terrain::add_modifier(const Modifier& modifier) {
    return parts_->woken(parts_->volume.add_modifier(modifier));
}

Result<> Terrain::set_modifier(ModifierId id, const Modifier& modifier) {
    return parts_->woken(parts_->volume.set_modifier(id, &modifier));
}

Result<> Terrain::remove_modifier(ModifierId id) {
    return parts_->woken(parts_->volume.set_modifier(id, nullptr));
}

Snapshot Terrain::snapshot() const {
    return Snapshot(parts_->volume.state());
}

Result<std::uint64_t> Terrain::commit() {
    return parts_->check_store().map([this] { return parts_->saver->request(); });
}

Result<> Terrain::commit_and_wait() {
    return commit().and_then(
        [this](std::uint64_t number) { return parts_->saver->wait_for(number); });
}

Result<> Terrain::set_world_data(std::string bytes) {
    KARST_TRY(parts_->check_store());
    return parts_->saver->set_world_data(std::move(bytes));
}

Result<std::string> Terrain::world_data() const {
    KARST_TRY(parts_->check_store());
    return parts_->saver->world_data();
}

}  // namespace karst
