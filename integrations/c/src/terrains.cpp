// Terrains, their viewers and their saves.
#include "integrations/c/src/objects.hpp"
#include "integrations/c/src/settings.hpp"

using namespace karst;
using namespace karst::capi;

namespace {

void note_generator(const WorldSetup& setup, TerrainObject& object) {
    const ChannelSet channels = setup.settings.generator->channels();
    object.is_blocky = object.has_library || (channels.type && !channels.sdf);
    const std::vector<std::string_view> layers = names_of(setup.palette.models);
    object.names[KARST_NAME_LAYER].assign(layers.begin(), layers.end());
    object.names[KARST_NAME_ATTRIBUTE] = setup.palette.attribute_names;
    const std::vector<std::string_view> surfaces = names_of(setup.palette.surface_layers);
    object.names[KARST_NAME_SURFACE_LAYER].assign(surfaces.begin(), surfaces.end());
    object.surface_looks.clear();
    for (std::uint32_t layer = 0; layer < surfaces.size(); ++layer) {
        const Material look = setup.palette.material_of_surface(layer);
        object.surface_looks.push_back({setup.palette.surface_layers[layer].material,
                                        {look.color.x, look.color.y, look.color.z},
                                        look.opacity});
    }
}

karst_stats to_c_stats(const TerrainStats& stats) {
    return {.size = sizeof(karst_stats),
            .shown_chunks = stats.shown_chunks,
            .shown_triangles = stats.shown_triangles,
            .shown_bytes = stats.shown_bytes,
            .collision_chunks = stats.collision_chunks,
            .pending_chunks = stats.pending_chunks,
            .pending_groups = stats.pending_groups,
            .pending_details = stats.pending_details,
            .failed_chunks = stats.failed_chunks,
            .built_chunks = stats.built_chunks,
            .cancelled_chunks = stats.cancelled_chunks,
            .plans = stats.plans,
            .edited_blocks = stats.edited_blocks,
            .unsaved_blocks = stats.unsaved_blocks,
            .edit_bytes = stats.edit_bytes,
            .undo_bytes = stats.undo_bytes,
            .plan_seconds = stats.plan_seconds,
            .generate_seconds = stats.generate_seconds,
            .mesh_seconds = stats.mesh_seconds,
            .detail_seconds = stats.detail_seconds};
}

template <class Change>
karst_status change_viewer(karst_viewer viewer, std::initializer_list<const void*> needed,
                           const Change& change) {
    return call_on_part<ViewerObject>(
        viewer.id, needed, [&](TerrainObject& owner, ViewerObject& object) {
            Viewer changed = object.viewer;
            change(changed);
            return owner.terrain.set_viewer(object.id, changed).map([&] {
                object.viewer = changed;
            });
        });
}

}  // namespace

karst_status karst_terrain_create(karst_world world, const karst_terrain_settings* settings,
                                  karst_terrain* terrain) {
    return call_in_turn<WorldObject>(world.id, {terrain}, [&](WorldObject& source) -> Result<> {
        TerrainSettings whole = source.setup.settings;
        HostContexts contexts;
        if (settings != nullptr) {
            KARST_TRY(apply_settings(*settings, whole, contexts));
        }
        const bool has_save = whole.save.store != nullptr;
        std::vector<std::string> warnings;
        if (!has_save) {
            KARST_ASSIGN(whole.save.store, open_world_save(source.world, warnings));
        }
        for (const std::string& warning : warnings) {
            if (std::vector<std::string>& known = source.world.warnings;
                std::find(known.begin(), known.end(), warning) == known.end()) {
                known.push_back(warning);
            }
        }
        KARST_ASSIGN(Terrain made, Terrain::create(whole));
        const auto object = std::make_shared<TerrainObject>(std::move(made));
        if (const BlockLibrary::Pointer& library = whole.blocks.library) {
            const std::vector<std::string_view> materials = names_of(library->materials());
            object->has_library = true;
            object->names[KARST_NAME_TEXTURE].assign(library->textures().begin(),
                                                     library->textures().end());
            object->names[KARST_NAME_BLOCK_MATERIAL].assign(materials.begin(), materials.end());
        }
        object->has_save = has_save;
        note_generator(source.setup, *object);
        object->voxel_size = whole.space.voxel_size;
        *terrain = {add_object(TerrainObject::kind, object)};
        contexts.take_over();
        return {};
    });
}

karst_status karst_terrain_destroy(karst_terrain terrain) {
    auto object =
        std::static_pointer_cast<TerrainObject>(find_object(TerrainObject::kind, terrain.id));
    if (HostCallback::is_running()) {
        return call({}, [] {
            return fail(
                "a terrain cannot be destroyed from cook, discard or another function that Karst "
                "has called; destroy it afterwards");
        });
    }
    // From here on no call finds it. Of two threads that destroy it at once, one goes on.
    if (object == nullptr || !remove_object(terrain.id)) {
        return refuse_handle(TerrainObject::kind, terrain.id);
    }
    return call({}, [&]() -> Result<> {
        const bool has_save = object->has_save;
        std::future<Terrain> unused = object->after_last_call.get_future();
        object.reset();
        Terrain ending = unused.get();
        if (const Result<> committed = has_save ? ending.commit_and_wait() : Result<>();
            !committed) {
            return fail(
                committed.error().code,
                "the terrain is destroyed, but the edits since its last commit may be lost: ",
                committed.error().message);
        }
        return {};
    });
}

karst_status karst_terrain_set_generator(karst_terrain terrain, karst_world world) {
    WorldSetup setup;
    const karst_status status =
        call_in_turn<WorldObject>(world.id, {}, [&](const WorldObject& source) {
            setup = source.setup;
            return Result<>();
        });
    return status != KARST_OK
               ? status
               : call_in_turn<TerrainObject>(terrain.id, {}, [&](TerrainObject& object) {
                     object.terrain.set_generator(setup.settings.generator);
                     note_generator(setup, object);
                     return Result<>();
                 });
}

karst_status karst_terrain_stats(karst_terrain terrain, karst_stats* stats) {
    return call_in_turn<TerrainObject>(terrain.id, {stats}, [&](TerrainObject& object) -> Result<> {
        // Later releases add members at the end, and tell an older program by its size.
        if (stats->size != sizeof *stats) {
            return fail("the statistics' size is ", stats->size, "; set it to sizeof(karst_stats)");
        }
        *stats = to_c_stats(object.terrain.stats());
        return {};
    });
}

karst_status karst_terrain_name(karst_terrain terrain, int kind, size_t index, const char** name) {
    return call_in_turn<TerrainObject>(
        terrain.id, {name}, [&](const TerrainObject& object) -> Result<> {
            if (kind < 0 || kind >= std::ssize(object.names)) {
                return fail("there is no kind of name ", kind, "; use a karst_name_kind");
            }
            *name = index < object.names[kind].size() ? object.names[kind][index].c_str() : nullptr;
            return {};
        });
}

karst_status karst_terrain_surface_look(karst_terrain terrain, uint32_t layer,
                                        karst_surface_look* look) {
    return call_in_turn<TerrainObject>(
        terrain.id, {look}, [&](const TerrainObject& object) -> Result<> {
            if (layer >= object.surface_looks.size()) {
                return fail("there is no surface layer ", layer, "; the terrain has ",
                            object.surface_looks.size());
            }
            *look = object.surface_looks[layer];
            return {};
        });
}

karst_status karst_viewer_add(karst_terrain terrain, const double position[3], double view_distance,
                              double collision_distance, karst_viewer* viewer) {
    return call_in_turn<TerrainObject>(terrain.id, {position, viewer}, [&](TerrainObject& object) {
        const Viewer given{to_vector(position), view_distance, collision_distance};
        return object.terrain.add_viewer(given).map([&](ViewerId id) {
            *viewer = {add_part(object, ViewerObject{terrain.id, id, given})};
        });
    });
}

karst_status karst_viewer_move(karst_viewer viewer, const double position[3]) {
    return change_viewer(viewer, {position},
                         [&](Viewer& moved) { moved.position = to_vector(position); });
}

karst_status karst_viewer_set_distances(karst_viewer viewer, double view_distance,
                                        double collision_distance) {
    return change_viewer(viewer, {}, [&](Viewer& changed) {
        changed = {changed.position, view_distance, collision_distance};
    });
}

karst_status karst_viewer_remove(karst_viewer viewer) {
    return call_on_part<ViewerObject>(viewer.id, {},
                                      [&](TerrainObject& owner, const ViewerObject& object) {
                                          remove_part(owner, viewer.id);
                                          return owner.terrain.remove_viewer(object.id);
                                      });
}

karst_status karst_terrain_commit(karst_terrain terrain, uint64_t* number) {
    return call_in_turn<TerrainObject>(terrain.id, {}, [&](TerrainObject& object) {
        return put(object.terrain.commit(), number);
    });
}

karst_status karst_terrain_commit_and_wait(karst_terrain terrain) {
    return call_in_turn<TerrainObject>(
        terrain.id, {}, [](TerrainObject& object) { return object.terrain.commit_and_wait(); });
}

karst_status karst_terrain_set_data(karst_terrain terrain, const void* bytes, size_t size) {
    const void* const start = size > 0 ? bytes : "";
    return call_in_turn<TerrainObject>(terrain.id, {start}, [&](TerrainObject& object) {
        return object.terrain.set_world_data({static_cast<const char*>(start), size});
    });
}

karst_status karst_terrain_data(karst_terrain terrain, void* bytes, size_t capacity, size_t* size) {
    return call_in_turn<TerrainObject>(
        terrain.id, {capacity > 0 ? bytes : size, size}, [&](TerrainObject& object) {
            return object.terrain.world_data().map([&](const std::string& data) {
                *size = data.size();
                std::copy_n(data.begin(), std::min(capacity, data.size()),
                            static_cast<char*>(bytes));
            });
        });
}
