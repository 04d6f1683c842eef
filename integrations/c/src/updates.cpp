// Polling: an update as a flat list of changes.
#include "integrations/c/src/objects.hpp"

using namespace karst;
using namespace karst::capi;

static_assert(sizeof(Vec3) == 12 && sizeof(MaterialBlend) == 8 && sizeof(Color) == 4);
static_assert(sizeof(BlockVertex) == sizeof(karst_block_vertex) &&
              offsetof(BlockVertex, light) == offsetof(karst_block_vertex, light));
static_assert(sizeof(MeshSurface) == sizeof(karst_surface));

namespace {

struct Change {
    karst_change facts{};
    std::shared_ptr<const Mesh> mesh;
    std::vector<karst_instance> instances;
    std::shared_ptr<CookedShape> cooked;
};

struct UpdateObject {
    static constexpr std::string_view kind = "update";

    [[nodiscard]] Result<Change*> change(std::size_t index) {
        if (index >= changes.size()) {
            return fail("there is no change ", index, "; the update has ", changes.size());
        }
        return &changes[index];
    }

    std::mutex mutex;
    karst_update_info info{};
    std::vector<Change> changes;
    std::vector<std::string> messages;
    std::vector<ErrorCode> error_codes;  ///< Of the first messages.
};

karst_instance to_c_instance(const Instance& instance) {
    karst_instance plain{.id = instance.id, .layer = instance.layer};
    put_vector(instance.position, plain.position);
    put_vector(instance.home, plain.home);
    put_vector(instance.scale, plain.scale);
    std::copy(instance.rotation.begin(), instance.rotation.end(), plain.rotation);
    std::copy(instance.data.begin(), instance.data.end(), plain.data);
    return plain;
}

void add_group(const ChangeGroup& group, bool is_collision, std::vector<Change>& changes) {
    const std::uint32_t number = changes.empty() ? 0 : changes.back().facts.group + 1;
    const auto add = [&](const ChunkKey& key, bool is_removal) -> Change& {
        return changes.emplace_back(Change{
            {number, is_collision, is_removal, {key.index.x, key.index.y, key.index.z, key.lod}}});
    };
    for (const ChunkKey& key : group.removed) {
        add(key, true);
    }
    for (const ChunkMesh& chunk : group.added) {
        Change& change = add(chunk.key, false);
        put_vector(chunk.origin, change.facts.origin);
        change.mesh = chunk.mesh;
        change.cooked = std::static_pointer_cast<CookedShape>(chunk.cooked);
        std::transform(chunk.instances.begin(), chunk.instances.end(),
                       std::back_inserter(change.instances), to_c_instance);
    }
}

Result<> hand_over(const Update& update, karst_update& handle) {
    const auto object = std::make_shared<UpdateObject>();
    for (const ChangeGroup& group : update.collision) {
        add_group(group, true, object->changes);
    }
    for (const ChangeGroup& group : update.groups) {
        add_group(group, false, object->changes);
    }
    for (const Error& error : update.errors) {
        object->messages.push_back(error.message);
        object->error_codes.push_back(error.code);
    }
    object->messages.insert(object->messages.end(), update.warnings.begin(), update.warnings.end());
    object->info = {object->changes.size(), update.errors.size(), update.warnings.size(),
                    update.committed.value_or(0)};
    handle = {add_object(UpdateObject::kind, object)};
    return {};
}

}  // namespace

karst_status karst_terrain_update(karst_terrain terrain, size_t max_chunks, karst_update* update) {
    return call_in_turn<TerrainObject>(terrain.id, {update}, [&](TerrainObject& object) {
        return hand_over(object.terrain.update(max_chunks > 0 ? Budget{max_chunks} : Budget{}),
                         *update);
    });
}

karst_status karst_terrain_wait(karst_terrain terrain, const karst_box* area, double seconds,
                                karst_update* update) {
    return call_in_turn<TerrainObject>(terrain.id, {update}, [&](TerrainObject& object) {
        return hand_over(area != nullptr
                             ? object.terrain.wait_until_ready(to_box(*area), Seconds(seconds))
                             : object.terrain.wait_until_idle(Seconds(seconds)),
                         *update);
    });
}

karst_status karst_terrain_is_ready(karst_terrain terrain, const karst_box* area, int* is_ready) {
    return call_in_turn<TerrainObject>(terrain.id, {is_ready}, [&](const TerrainObject& object) {
        *is_ready =
            area != nullptr ? object.terrain.is_ready(to_box(*area)) : object.terrain.is_idle();
        return Result<>();
    });
}

karst_status karst_terrain_work(karst_terrain terrain, int* worked) {
    return call_with<TerrainObject>(terrain.id, {}, [&](TerrainObject& object) {
        return put(Result<bool>(object.terrain.work()), worked);
    });
}

karst_status karst_update_describe(karst_update update, karst_update_info* info) {
    return call_with<UpdateObject>(update.id, {info}, [&](const UpdateObject& object) {
        *info = object.info;
        return Result<>();
    });
}

karst_status karst_update_change(karst_update update, size_t index, karst_change* change) {
    return call_with<UpdateObject>(update.id, {change}, [&](UpdateObject& object) {
        return object.change(index).map([&](const Change* found) { *change = found->facts; });
    });
}

karst_status karst_update_array(karst_update update, size_t change, int array, const void** items,
                                size_t* count) {
    return call_with<UpdateObject>(
        update.id, {items, count}, [&](UpdateObject& object) -> Result<> {
            KARST_ASSIGN(const Change* const found, object.change(change));
            static const Mesh nothing;
            const Mesh& mesh = found->mesh ? *found->mesh : nothing;
            const auto of = [](const auto& all) {
                return std::pair<const void*, size_t>(all.data(), all.size());
            };
            const std::array arrays{
                of(mesh.positions),      of(mesh.normals),  of(mesh.indices),
                of(mesh.materials),      of(mesh.colors),   of(mesh.attributes),
                of(mesh.block_vertices), of(mesh.surfaces), of(found->instances)};
            if (array < 0 || array >= std::ssize(arrays)) {
                return fail("there is no array ", array, "; use a karst_array");
            }
            std::tie(*items, *count) = arrays[array];
            return {};
        });
}

karst_status karst_update_message(karst_update update, size_t index, const char** text) {
    return call_with<UpdateObject>(update.id, {text}, [&](const UpdateObject& object) -> Result<> {
        if (index >= object.messages.size()) {
            return fail("there is no message ", index, "; the update has ", object.messages.size());
        }
        *text = object.messages[index].c_str();
        return {};
    });
}

karst_status karst_update_error_code(karst_update update, size_t index, karst_error_code* code) {
    return call_with<UpdateObject>(update.id, {code}, [&](const UpdateObject& object) -> Result<> {
        if (index >= object.error_codes.size()) {
            return fail("there is no error ", index, "; the update has ",
                        object.error_codes.size());
        }
        *code = to_c_code(object.error_codes[index]);
        return {};
    });
}

karst_status karst_update_take_cooked(karst_update update, size_t change, void** shape) {
    return call_in_turn<UpdateObject>(update.id, {shape}, [&](UpdateObject& object) {
        return object.change(change).map([&](const Change* found) {
            *shape = found->cooked ? std::exchange(found->cooked->shape, nullptr) : nullptr;
        });
    });
}

karst_status karst_update_destroy(karst_update update) {
    return destroy<UpdateObject>(update.id);
}
