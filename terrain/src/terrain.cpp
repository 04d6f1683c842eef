// Each call is guarded here, and converted from the host's units to voxels and back.
#include "karst/terrain/terrain.hpp"

#include "core/src/fail.hpp"
#include "terrain/src/engine.hpp"
#include "terrain/src/zone.hpp"
#include "world/src/units.hpp"

namespace karst {
namespace {

Result<> check_terrain(const TerrainSettings& settings) {
    KARST_TRY(streaming::check(settings.lod));
    KARST_TRY(terrain::check(settings.threading));
    if (!(settings.save.autosave >= Seconds::zero())) {
        return fail("the autosave interval is ", settings.save.autosave.count(),
                    "; use 0 or more seconds, or Seconds::max() for none");
    }
    if ((settings.hooks.begin_zone == nullptr) != (settings.hooks.end_zone == nullptr)) {
        return fail("the hooks have only one of begin_zone and end_zone; give both or neither");
    }
    KARST_TRY(check(settings.collision));
    KARST_TRY(check(settings.meshes));
    return world::check(settings.space);
}

}  // namespace

struct Terrain::Parts {
    explicit Parts(const TerrainSettings& settings)
        : units{settings.space.voxel_size}, engine(settings) {}

    /// A public call that changes the world.
    template <class Change>
    auto change_world(const Change& change) {
        const terrain::Zone zone(engine.hooks(), "karst: edit");
        return public_call([&] { return engine.change_world(change); });
    }

    /// From voxels to the host's units.
    void convert(EditResult& result) const {
        if (result.bounds) {
            result.bounds = units.from_voxels(*result.bounds);
        }
    }

    [[nodiscard]] Result<EditResult> apply(world::Volume& volume, const Edit& edit) const {
        const Brush* const brush = std::get_if<Brush>(&edit);
        KARST_ASSIGN(EditResult result,
                     brush != nullptr ? volume.edit(units.to_voxels(*brush)) : volume.edit(edit));
        convert(result);
        return result;
    }

    /// A public call that needs a store.
    template <class Use>
    auto with_saver(const Use& use) {
        return public_call([&] {
            return engine.saver().and_then([&](terrain::Saver* saver) { return use(*saver); });
        });
    }

    const world::Units units;
    terrain::Engine engine;
};

Result<Terrain> Terrain::create(const TerrainSettings& settings) {
    return public_call([&]() -> Result<Terrain> {
        KARST_TRY(check_terrain(settings));
        auto parts = std::make_unique<Parts>(settings);
        for (std::size_t i = 0; i < settings.modifiers.size(); ++i) {
            KARST_TRY(within(concat("modifier ", i + 1),
                             parts->engine.volume().add_modifier(settings.modifiers[i])));
        }
        KARST_TRY(parts->engine.open());
        return Terrain(std::move(parts));
    });
}

Terrain::Terrain(std::unique_ptr<Parts> parts) : parts_(std::move(parts)) {}
Terrain::Terrain(Terrain&& other) noexcept = default;
Terrain& Terrain::operator=(Terrain&& other) noexcept = default;
Terrain::~Terrain() = default;

Result<ViewerId> Terrain::add_viewer(const Viewer& viewer) {
    return public_call([&] { return parts_->engine.add_viewer(parts_->units.to_voxels(viewer)); });
}

Result<void> Terrain::set_viewer(ViewerId id, const Viewer& viewer) {
    return public_call(
        [&] { return parts_->engine.set_viewer(id, parts_->units.to_voxels(viewer)); });
}

Result<void> Terrain::move_viewer(ViewerId id, const Vec3d& position) {
    return public_call([&]() -> Result<> {
        KARST_ASSIGN(Viewer viewer, parts_->engine.viewers().find(id));
        viewer.position = parts_->units.to_voxels(position);
        return parts_->engine.set_viewer(id, viewer);
    });
}

Result<void> Terrain::remove_viewer(ViewerId id) {
    return public_call([&] { return parts_->engine.remove_viewer(id); });
}

void Terrain::set_generator(std::shared_ptr<const Generator> generator) {
    Result<> changed = parts_->change_world([&](world::Volume& volume) {
        volume.set_generator(std::move(generator));
        return Result<>();
    });
    if (!changed) {
        parts_->engine.report_later(std::move(changed.error()));
    }
}

Result<void> Terrain::set_lod_settings(const LodSettings& settings) {
    return public_call([&] { return parts_->engine.set_lod_settings(settings); });
}

Update Terrain::update(const Budget& budget) {
    return update(budget, {});
}

Update Terrain::update(const Budget& budget, const Uploader& uploader) {
    Update update;
    parts_->engine.collect(budget, uploader, update);
    return update;
}

bool Terrain::is_ready(const Box& area) const {
    const StandardFloats standard_floats;
    return parts_->engine.is_ready(parts_->units.to_voxels(area));
}

bool Terrain::has_collision(const Box& area) const {
    const StandardFloats standard_floats;
    return parts_->engine.has_collision(parts_->units.to_voxels(area));
}

bool Terrain::is_idle() const {
    return parts_->engine.is_idle();
}

Update Terrain::wait_until_ready(const Box& area, Seconds timeout) {
    const StandardFloats standard_floats;
    return parts_->engine.wait(parts_->units.to_voxels(area), timeout);
}

Update Terrain::wait_until_idle(Seconds timeout) {
    const StandardFloats standard_floats;
    return parts_->engine.wait(std::nullopt, timeout);
}

bool Terrain::work() {
    return parts_->engine.work();
}

TerrainStats Terrain::stats() const {
    return parts_->engine.stats();
}

Result<EditResult> Terrain::edit(const Edit& edit) {
    return parts_->change_world([&](world::Volume& volume) { return parts_->apply(volume, edit); });
}

Result<EditId> Terrain::queue_edit(Edit edit) {
    return public_call([&]() -> Result<EditId> {
        return parts_->engine.queue_edit([parts = parts_.get(), queued = std::move(edit)] {
            const terrain::Zone zone(parts->engine.hooks(), "karst: edit");
            return public_call([&] { return parts->apply(parts->engine.volume(), queued); });
        });
    });
}

Result<Detachment> Terrain::detach_loose_pieces(const Box& box) {
    return parts_->change_world([&](world::Volume& volume) -> Result<Detachment> {
        KARST_ASSIGN(Detachment detachment,
                     volume.detach_loose_pieces(parts_->units.to_voxels(box)));
        parts_->convert(detachment.result);
        return detachment;
    });
}

Result<bool> Terrain::undo() {
    return parts_->change_world([](world::Volume& volume) { return volume.undo(); });
}

Result<bool> Terrain::redo() {
    return parts_->change_world([](world::Volume& volume) { return volume.redo(); });
}

void Terrain::begin_undo_group() {
    parts_->engine.begin_undo_group();
}

Result<> Terrain::end_undo_group() {
    return public_call([&] { return parts_->engine.end_undo_group(); });
}

Result<ModifierId> Terrain::add_modifier(const Modifier& modifier) {
    return parts_->change_world([&](world::Volume& volume) {
        return volume.add_modifier(parts_->units.to_voxels(modifier));
    });
}

Result<> Terrain::set_modifier(ModifierId id, const Modifier& modifier) {
    return parts_->change_world([&](world::Volume& volume) {
        const Modifier in_voxels = parts_->units.to_voxels(modifier);
        return volume.set_modifier(id, &in_voxels);
    });
}

Result<> Terrain::remove_modifier(ModifierId id) {
    return parts_->change_world(
        [&](world::Volume& volume) { return volume.set_modifier(id, nullptr); });
}

Snapshot Terrain::snapshot() const {
    return Snapshot(parts_->engine.volume().state());
}

Result<std::uint64_t> Terrain::commit() {
    parts_->engine.finish_queued_edits();
    return parts_->with_saver(
        [](terrain::Saver& saver) { return Result<std::uint64_t>(saver.request()); });
}

Result<> Terrain::commit_and_wait() {
    parts_->engine.finish_queued_edits();
    return parts_->with_saver(
        [](terrain::Saver& saver) { return saver.wait_for(saver.request()); });
}

Result<> Terrain::set_world_data(std::string bytes) {
    // The data may tell of edits, so no autosave may have the one without the others.
    parts_->engine.finish_queued_edits();
    return parts_->with_saver(
        [&](terrain::Saver& saver) { return saver.set_world_data(std::move(bytes)); });
}

Result<std::string> Terrain::world_data() const {
    return parts_->with_saver([](const terrain::Saver& saver) { return saver.world_data(); });
}

}  // namespace karst
