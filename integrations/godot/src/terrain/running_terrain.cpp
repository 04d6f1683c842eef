#include "integrations/godot/src/terrain/running_terrain.hpp"

#include <functional>

#include "integrations/godot/src/instances.hpp"
#include "integrations/godot/src/physics/pieces.hpp"
#include "integrations/godot/src/saves/edit_stores.hpp"
#include "integrations/godot/src/terrain/edit_results.hpp"
#include "integrations/godot/src/voxels/channel_values.hpp"
#include "integrations/godot/src/voxels/shapes.hpp"

namespace karst::godot {
namespace {

/// An option of 0 leaves the world's own setting.
LodSettings lods_from(const Setup& setup, const Variant& options) {
    LodSettings lods = setup.compiled.settings.lod;
    const auto choose = [&]<class T>(T& setting, const char* name) {
        if (const T chosen = options.field<T>(name); chosen != 0) {
            setting = chosen;
        }
    };
    choose(lods.chunk_size, "mesh_block_size");
    choose(lods.lod_count, "lod_count");
    choose(lods.lod_distance, "lod_distance");
    lods.finest_lod = std::clamp(lods.lod_count - 1, 0, lods.finest_lod);
    return lods;
}

TerrainSettings settings_from(const Setup& setup, const EditStores& stores,
                              const Variant& options) {
    TerrainSettings settings = setup.compiled.settings;
    settings.lod = lods_from(setup, options);
    if (const int threads = options.field<int>("threads"); threads != 0) {
        settings.threading.threads = threads;
    }
    const auto autosave = options.field<double>("autosave_seconds");
    settings.save = {stores.on_top_of(setup.own_edits),
                     autosave != 0 ? Seconds(autosave) : Seconds::max()};
    if (const Aabb bounds = options.field<Aabb>("bounds"); bounds.size != Vec3(0)) {
        settings.space.bounds = bounds.box();
    }
    settings.collision.cook = cook_for_physics;
    settings.collision.simplify = options.field<float>("collision_simplify");
    // A script is far too slow to be sampled for each texel.
    const int texels = setup.is_scripted ? 0 : options.field<int>("detail_texels");
    settings.meshes = {.simplify = options.field<float>("simplify"),
                       .triangle_materials = true,
                       .packing = PackSettings{Winding::clockwise},
                       .detail = {texels, first_detailed_lod},
                       .cook = cook_for_drawing};
    settings.handover = Handover::in_two_steps;
    return settings;
}

}  // namespace

void RunningTerrain::bind() {
    using Self = RunningTerrain;
    ScriptClass<Self>("KarstNativeTerrain")
        .method<&Self::start>("start", {"setup", "stores", "options"})
        .method<&Self::stop>("stop")
        .method<&Self::is_running>("is_running")
        .method<&Self::replace_generator>("replace_generator", {"setup"})
        .method<&Self::set_lods>("set_lods", {"options"})
        .method<&Self::set_appearance>("set_appearance", {"description"})
        .method<&Self::set_parameter>("set_parameter", {"look", "name", "value"})
        .method<&Self::set_body_settings>("set_body_settings", {"description"})
        .method<&Self::place>("place", {"scenario", "space", "transform"})
        .method<&Self::set_viewer>("set_viewer",
                                   {"key", "position", "view_distance", "collision_distance"})
        .method<&Self::remove_viewer>("remove_viewer", {"key"})
        .method<&Self::set_modifier>("set_modifier", {"key", "description"})
        .method<&Self::remove_modifier>("remove_modifier", {"key"})
        .method<&Self::update>("update", {"elapsed_seconds", "budget_seconds"})
        .method<&Self::is_idle>("is_idle")
        .method<&Self::is_ready>("is_ready", {"area"})
        .method<&Self::has_collision>("has_collision", {"area"})
        .method<&Self::get_statistics>("get_statistics")
        .method<&Self::get_instance_at>("get_instance_at", {"body", "shape"})
        .method<&Self::commit>("commit")
        .method<&Self::commit_and_wait>("commit_and_wait")
        .method<&Self::set_world_data>("set_world_data", {"bytes"})
        .method<&Self::get_world_data>("get_world_data");
}

Terrain& RunningTerrain::terrain() {
    if (!terrain_) {
        refuse("the terrain is not running; mend the error that it reported before");
    }
    return *terrain_;
}

const Setup& RunningTerrain::setup() const {
    return ScriptClass<Setup>::in(setup_);
}

bool RunningTerrain::start(const Variant& setup, const Variant& stores, const Variant& options) {
    const TerrainSettings settings =
        settings_from(ScriptClass<Setup>::in(setup), ScriptClass<EditStores>::in(stores), options);
    stop();
    terrain_ = value_of(Terrain::create(settings));
    setup_ = setup;
    lods_ = settings.lod;
    bounds_ = settings.space.bounds;
    collision_error_ = settings.collision.simplify;
    return true;
}

bool RunningTerrain::stop() {
    if (terrain_) {
        value_of(terrain_->commit_and_wait());
    }
    terrain_.reset();
    setup_ = {};
    viewers_.clear();
    modifiers_.clear();
    drawing_.clear();
    bodies_.clear();
    return true;
}

bool RunningTerrain::replace_generator(const Variant& setup) {
    const Setup& next = ScriptClass<Setup>::in(setup);
    if (!terrain_ || !next.can_replace(this->setup())) {
        return false;
    }
    terrain_->set_generator(next.compiled.settings.generator);
    setup_ = setup;
    return true;
}

void RunningTerrain::set_lods(const Variant& options) {
    const LodSettings lods = lods_from(setup(), options);
    if (lods != lods_) {
        value_of(terrain().set_lod_settings(lods));
        lods_ = lods;
    }
}

void RunningTerrain::set_parameter(std::int64_t look, const Variant& name, const Variant& value) {
    drawing_.set_parameter(in_range<std::uint32_t>(look, "the material"), name, value);
}

void RunningTerrain::set_body_settings(const Variant& description) {
    bodies_.set_settings(BodySettings::read(description));
}

void RunningTerrain::place(Rid scenario, Rid space, Transform3D transform) {
    drawing_.set_placement({scenario, transform.transform()});
    bodies_.set_placement({space, transform.transform()});
}

void RunningTerrain::set_viewer(Key key, Vec3 position, double view_distance,
                                double collision_distance) {
    const Viewer viewer{position, view_distance, collision_distance};
    KnownViewer& known = viewers_[key];
    if (known.id && known.viewer == viewer) {
        return;
    }
    const Result<> done =
        known.id ? terrain().set_viewer(*known.id, viewer)
                 : terrain().add_viewer(viewer).map([&](ViewerId id) { known.id = id; });
    known.viewer = viewer;
    if (!std::exchange(known.has_failed, !done)) {
        value_of(within("a KarstViewer", done));
    }
}

void RunningTerrain::remove_viewer(Key key) {
    const auto entry = viewers_.extract(key);
    if (!entry.empty() && entry.mapped().id) {
        value_of(terrain().remove_viewer(*entry.mapped().id));
    }
}

void RunningTerrain::set_modifier(Key key, const Variant& description) {
    const Modifier modifier = read_modifier(description);
    if (const auto known = modifiers_.find(key); known != modifiers_.end()) {
        value_of(terrain().set_modifier(known->second, modifier));
    } else {
        modifiers_.emplace(key, value_of(terrain().add_modifier(modifier)));
    }
}

void RunningTerrain::remove_modifier(Key key) {
    if (const auto entry = modifiers_.extract(key); !entry.empty()) {
        value_of(terrain().remove_modifier(entry.mapped()));
    }
}

Variant RunningTerrain::update(double elapsed_seconds, double budget_seconds) {
    const Deadline deadline{Seconds(budget_seconds)};
    drawing_.advance(elapsed_seconds);

    // A switch cannot be split, so drawing goes first, and collision takes the time that it leaves.
    const double drawing_share = bodies_.is_idle() ? 0.7 : 0.15;
    const Uploader uploader{[this](const ChunkMesh& chunk) { drawing_.upload(chunk); },
                            [this](const ChunkDetail& detail) { drawing_.add_detail(detail); }};
    Update update = terrain().update({.time = drawing_share * deadline.left()}, uploader);
    for (const ChunkSwitch& change : update.switches) {
        drawing_.apply(change);
    }

    // A body may be waiting, so collision never misses two frames in a row.
    bodies_.enqueue(std::move(update.collision), lods_.chunk_size);
    has_skipped_collision_ = deadline.has_passed() && !has_skipped_collision_;
    if (!has_skipped_collision_) {
        bodies_.work(deadline);
    }
    drawing_.free_hidden(deadline);
    return news_of(update);
}

Variant RunningTerrain::news_of(Update& update) {
    for (Error& error : update.errors) {
        keep_error(std::move(error.message));
    }
    std::vector<Variant> edits;
    for (FinishedEdit& edit : update.edits) {
        if (edit.result) {
            edits.push_back(describe_edit(*edit.result, setup().is_blocky()));
        } else {
            keep_error(std::move(edit.result.error().message));
        }
    }
    const std::vector<Box> edited = bodies_.take_edited();
    if (!update.committed && update.warnings.empty() && edited.empty() && edits.empty()) {
        return {};
    }
    return Variant::dictionary({{"committed", update.committed.value_or(0)},
                                {"edits", Variant::array_of(edits, std::identity())},
                                {"warnings", Variant::array_of(update.warnings)},
                                {"collision_changes", Variant::array_of(edited, Aabb::of)}});
}

bool RunningTerrain::is_idle() {
    return terrain().is_idle() && bodies_.is_idle() && drawing_.is_at_rest();
}

bool RunningTerrain::is_ready(Aabb area) {
    return terrain().is_ready(checked_area(area, setup().precision())) &&
           !bodies_.awaits_change(area.box());
}

bool RunningTerrain::has_collision(Aabb area) {
    return terrain().has_collision(checked_area(area, setup().precision())) &&
           !bodies_.awaits_ground(area.box());
}

Variant RunningTerrain::get_statistics() {
    const TerrainStats stats = terrain_ ? terrain_->stats() : TerrainStats{};
    return Variant::dictionary({{"shown_chunks", stats.shown_chunks},
                                {"shown_triangles", stats.shown_triangles},
                                {"shown_bytes", stats.shown_bytes},
                                {"shown_instances", drawing_.shown_instances()},
                                {"collision_chunks", stats.collision_chunks},
                                {"pending_chunks", stats.pending_chunks},
                                {"pending_details", stats.pending_details},
                                {"built_chunks", stats.built_chunks},
                                {"failed_chunks", stats.failed_chunks},
                                {"edited_blocks", stats.edited_blocks},
                                {"unsaved_blocks", stats.unsaved_blocks},
                                {"edit_bytes", stats.edit_bytes},
                                {"undo_bytes", stats.undo_bytes},
                                {"plan_seconds", stats.plan_seconds},
                                {"generate_seconds", stats.generate_seconds},
                                {"mesh_seconds", stats.mesh_seconds},
                                {"detail_seconds", stats.detail_seconds}});
}

Variant RunningTerrain::get_instance_at(Rid body, std::int64_t shape) const {
    const Instance* const instance = bodies_.instance_at(body, shape);
    return instance != nullptr ? describe_instance(*instance) : Variant();
}

std::int64_t RunningTerrain::commit() {
    return static_cast<std::int64_t>(value_of(terrain().commit()));
}

bool RunningTerrain::commit_and_wait() {
    value_of(terrain().commit_and_wait());
    return true;
}

bool RunningTerrain::set_world_data(const Typed<Type::byte_array>& bytes) {
    value_of(terrain().set_world_data(bytes.value.byte_string()));
    return true;
}

Typed<Type::byte_array> RunningTerrain::get_world_data() {
    const std::string bytes = value_of(terrain().world_data());
    return {Variant::bytes(std::as_bytes(std::span(bytes)))};
}

}  // namespace karst::godot
