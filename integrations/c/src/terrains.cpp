// Terrains, their viewers and their saves.
#include "integrations/c/src/objects.hpp"
#include "karst/streaming/save.hpp"

using namespace karst;
using namespace karst::capi;

namespace {

auto cook_with(const karst_terrain_settings& given) {
    return [given](const ChunkMesh& chunk) {
        const Mesh& mesh = *chunk.mesh;
        const karst_triangles triangles{reinterpret_cast<const float*>(mesh.positions.data()),
                                        mesh.positions.size(), mesh.indices.data(),
                                        mesh.indices.size()};
        auto cooked = std::make_shared<CookedShape>();
        cooked->discard = given.discard;
        cooked->context = given.context;
        const HostCallback callback;
        cooked->shape = given.cook(&triangles, given.context);
        return cooked;
    };
}

Result<> apply(const karst_terrain_settings& given, TerrainSettings& settings) {
    // Later releases add members at the end, and tell an older program by its size.
    if (given.size != sizeof given) {
        return fail("the settings' size is ", given.size,
                    "; set it to sizeof(karst_terrain_settings), from this release's karst.h");
    }
    const auto unless_zero = [](auto value, auto& setting) {
        setting = value != 0 ? value : setting;
    };
    unless_zero(given.lod_distance, settings.lod.lod_distance);
    unless_zero(given.lod_count, settings.lod.lod_count);
    unless_zero(given.chunk_size, settings.lod.chunk_size);
    unless_zero(given.collision_lod, settings.collision.lod);
    if (given.threads != 0) {
        settings.threading.threads = std::max(given.threads, 0);
    }
    if (given.autosave_seconds != 0) {
        settings.save.autosave =
            given.autosave_seconds < 0 ? Seconds::max() : Seconds(given.autosave_seconds);
    }
    if (given.cook != nullptr) {
        settings.collision.cook = cook_with(given);
    }
    if (given.save_folder != nullptr) {
        KARST_ASSIGN(settings.save.store, open_save(to_path(given.save_folder)));
    }
    return {};
}

void note_generator(const WorldSetup& setup, TerrainObject& object) {
    const ChannelSet channels = setup.settings.generator->channels();
    object.is_blocky = object.has_library || (channels.type && !channels.sdf);
    const std::vector<std::string_view> layers = names_of(setup.palette.models);
    object.names[KARST_NAME_LAYER].assign(layers.begin(), layers.end());
    object.names[KARST_NAME_ATTRIBUTE] = setup.palette.attribute_names;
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
    return call_in_turn<WorldObject>(
        world.id, {terrain}, [&](const WorldObject& source) -> Result<> {
            TerrainSettings whole = source.setup.settings;
            KARST_TRY(settings != nullptr ? apply(*settings, whole) : Result<>());
            KARST_ASSIGN(Terrain made, Terrain::create(whole));
            const auto object = std::make_shared<TerrainObject>(std::move(made));
            if (const BlockLibrary::Pointer& library = whole.blocks.library) {
                const std::vector<std::string_view> materials = names_of(library->materials());
                object->has_library = true;
                object->names[KARST_NAME_TEXTURE].assign(library->textures().begin(),
                                                         library->textures().end());
                object->names[KARST_NAME_BLOCK_MATERIAL].assign(materials.begin(), materials.end());
            }
            object->has_save = whole.save.store != nullptr;
            note_generator(source.setup, *object);
            *terrain = {add_object(TerrainObject::kind, object)};
            return {};
        });
}

karst_status karst_terrain_destroy(karst_terrain terrain) {
    auto object =
        std::static_pointer_cast<TerrainObject>(find_object(TerrainObject::kind, terrain.id));
    if (HostCallback::is_running()) {
        return call({}, [] {
            return fail(
                "a terrain cannot be destroyed from cook or discard; destroy it afterwards");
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
