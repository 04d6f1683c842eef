#include "karst/terrain/terrain.hpp"

#include "core/fail.hpp"
#include "terrain/pipeline.hpp"
#include "terrain/shown_chunks.hpp"
#include "terrain/viewer_set.hpp"
#include "terrain/workers.hpp"

namespace karst {

struct Terrain::Parts {
    explicit Parts(const TerrainSettings& settings)
        : lod(settings.lod),
          workers(settings.threading,
                  {[this] { return mailbox.task_count(); }, [this] { pipeline.run_task(); }}) {}

    void send_viewers() {
        mailbox.set_viewers(viewers.anchors());
        workers.wake();
    }

    void collect(const Budget& budget, Update& update) {
        for (terrain::Delivery& delivery : mailbox.collect(budget, update.errors)) {
            ChangeGroup group = shown.apply(std::move(delivery));
            if (!group.added.empty() || !group.removed.empty()) {
                update.groups.push_back(std::move(group));
            }
        }
        workers.wake();
    }

    template <class Condition>
    Update collect_until(const Condition& done, Duration timeout) {
        using Clock = terrain::Mailbox::Clock;
        const auto began = Clock::now();
        Update update;
        for (collect({}, update); !done() && !mailbox.is_idle(); collect({}, update)) {
            const Duration left = timeout - (Clock::now() - began);
            if (!(left > Duration::zero())) {
                break;
            }
            if (workers.has_threads() || !pipeline.run_task()) {
                // Short enough to notice work that another thread's work() has made possible.
                const Duration nap = std::min(left, Duration(0.05));
                mailbox.wait_for_news(std::chrono::ceil<Clock::duration>(nap));
            }
        }
        return update;
    }

    LodSettings lod;
    terrain::ViewerSet viewers;
    terrain::ShownChunks shown;
    terrain::Mailbox mailbox;
    terrain::Pipeline pipeline{mailbox};
    terrain::Workers workers;  ///< Last, so that it stops before the others go.
};

Result<Terrain> Terrain::create(TerrainSettings settings) {
    KARST_TRY(streaming::check(settings.lod));
    KARST_TRY(terrain::check(settings.threading));
    auto parts = std::make_unique<Parts>(settings);
    parts->mailbox.set_lod_settings(settings.lod);
    parts->mailbox.set_world(std::move(settings.generator), std::nullopt);
    parts->workers.wake();
    return Terrain(std::move(parts));
}

Terrain::Terrain(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
Terrain::Terrain(Terrain&& other) noexcept = default;
Terrain& Terrain::operator=(Terrain&& other) noexcept = default;
Terrain::~Terrain() = default;

Result<ViewerId> Terrain::add_viewer(const Viewer& viewer) {
    KARST_TRY(streaming::check(viewer, parts_->lod));
    const ViewerId id = parts_->viewers.add(viewer);
    parts_->send_viewers();
    return id;
}

Result<void> Terrain::set_viewer(ViewerId id, const Viewer& viewer) {
    KARST_TRY(parts_->viewers.find(id));
    KARST_TRY(streaming::check(viewer, parts_->lod));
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
    parts_->mailbox.set_world(std::move(generator), std::nullopt);
    parts_->workers.wake();
}

Result<void> Terrain::set_lod_settings(const LodSettings& settings) {
    KARST_TRY(streaming::check(settings));
    for (const Viewer& viewer : parts_->viewers.anchors()) {
        KARST_TRY(streaming::check(viewer, settings));
    }
    parts_->lod = settings;
    parts_->mailbox.set_lod_settings(settings);
    parts_->workers.wake();
    return {};
}

Update Terrain::update(const Budget& budget) {
    Update update;
    parts_->collect(budget, update);
    return update;
}

bool Terrain::is_ready(const Box& area) const {
    return !parts_->mailbox.has_unshown_change(area) &&
           parts_->shown.cover(area, parts_->lod, parts_->viewers.anchors());
}

bool Terrain::is_idle() const {
    return parts_->mailbox.is_idle();
}

Update Terrain::wait_until_ready(const Box& area, Duration timeout) {
    return parts_->collect_until([&] { return is_ready(area); }, timeout);
}

Update Terrain::wait_until_idle(Duration timeout) {
    return parts_->collect_until([] { return false; }, timeout);
}

bool Terrain::work() {
    const bool worked = parts_->pipeline.run_task();
    parts_->workers.wake();
    return worked;
}

TerrainStats Terrain::stats() const {
    TerrainStats stats = parts_->mailbox.stats();
    stats.shown_chunks = parts_->shown.mesh_count();
    stats.shown_triangles = parts_->shown.triangle_count();
    return stats;
}

}  // namespace karst
