// Polling, and reading an update.
#include "integrations/c/src/flat_update.hpp"
#include "integrations/c/src/objects.hpp"
#include "integrations/c/src/packing.hpp"
#include "integrations/c/src/results.hpp"

using namespace karst;
using namespace karst::capi;

static_assert(sizeof(Vec3) == 12 && sizeof(MaterialBlend) == 8 && sizeof(Color) == 4);
static_assert(sizeof(BlockVertex) == sizeof(karst_block_vertex) &&
              offsetof(BlockVertex, light) == offsetof(karst_block_vertex, light));
static_assert(sizeof(MeshSurface) == sizeof(karst_surface));

namespace {

struct UpdateObject {
    static constexpr std::string_view kind = "update";

    /// It is made when it is first needed, so that a lack of memory cannot lose the update.
    [[nodiscard]] std::vector<Change>& changes() {
        if (!flat) {
            flat = flatten(update);
        }
        return *flat;
    }

    std::mutex mutex;
    Update update;
    std::optional<std::vector<Change>> flat;
};

/// Gives `handle` the update that `take` returns. The handle is made first, since that can fail.
template <class Take>
Result<> hand_over(karst_update& handle, const Take& take) {
    const auto object = std::make_shared<UpdateObject>();
    const std::lock_guard lock(object->mutex);
    handle = {add_object(UpdateObject::kind, object)};
    object->update = take();
    return {};
}

/// Shows the host an update of one change.
void show_piece(const karst_budget& budget, Update piece) {
    karst_update handle{};
    std::ignore = hand_over(handle, [&] { return std::move(piece); });
    const HostCallback callback;
    budget.upload(budget.context, handle);
    remove_object(handle.id);
}

Uploader uploader_of(const karst_budget& budget) {
    if (budget.upload == nullptr) {
        return {};
    }
    return {
        [&budget](ChunkMesh chunk) { show_piece(budget, {.uploads = {std::move(chunk)}}); },
        [&budget](ChunkDetail detail) { show_piece(budget, {.details = {std::move(detail)}}); }};
}

Budget to_budget(const karst_budget& given) {
    Budget budget;
    unless_zero(given.chunks, budget.chunks);
    unless_zero(given.triangles, budget.triangles);
    unless_zero(given.bytes, budget.bytes);
    if (given.seconds != 0) {
        budget.time = Seconds(given.seconds);
    }
    return budget;
}

/// As call_in_turn(), with one change of an update.
template <class Work>
karst_status call_on_change(karst_update update, std::size_t index,
                            std::initializer_list<const void*> needed, const Work& work) {
    return call_in_turn<UpdateObject>(update.id, needed, [&](UpdateObject& object) -> Result<> {
        const std::vector<Change>& changes = object.changes();
        if (index >= changes.size()) {
            return fail("there is no change ", index, "; the update has ", changes.size());
        }
        return work(changes[index]);
    });
}

/// As call_on_change(), with one of the change's surface meshes.
template <class Work>
karst_status call_on_surface(karst_update update, std::size_t change, std::size_t index,
                             const void* needed, const Work& work) {
    return call_on_change(update, change, {needed}, [&](const Change& found) -> Result<> {
        if (index >= found.surface_meshes().size()) {
            return fail("there is no surface mesh ", index, "; change ", change, " has ",
                        found.surface_meshes().size());
        }
        work(found.surface_meshes()[index]);
        return {};
    });
}

/// All zeros for null.
karst_packed_mesh to_c_packed_mesh(const PackedMesh* packed) {
    if (packed == nullptr) {
        return {};
    }
    return {to_c_layout(packed->layout), packed->buffers.vertices.data(),
            packed->buffers.indices.data()};
}

/// The `owner` that the host's `allocate` gave, once.
void* take_owner(const PackedMesh* packed) {
    HostObject* const memory = packed != nullptr ? hosts_memory(*packed) : nullptr;
    return memory != nullptr ? memory->take() : nullptr;
}

karst_image to_c_image(const DetailImage& image) {
    return {image.width, image.height, image.channels, image.bytes.data()};
}

}  // namespace

karst_status karst_terrain_update(karst_terrain terrain, size_t max_chunks, karst_update* update) {
    const karst_budget budget{.chunks = max_chunks};
    return karst_terrain_poll(terrain, &budget, update);
}

karst_status karst_terrain_poll(karst_terrain terrain, const karst_budget* budget,
                                karst_update* update) {
    return call_in_turn<TerrainObject>(terrain.id, {budget, update}, [&](TerrainObject& object) {
        const Uploader uploader = uploader_of(*budget);
        return hand_over(*update,
                         [&] { return object.terrain.update(to_budget(*budget), uploader); });
    });
}

karst_status karst_terrain_wait(karst_terrain terrain, const karst_box* area, double seconds,
                                karst_update* update) {
    return call_in_turn<TerrainObject>(terrain.id, {update}, [&](TerrainObject& object) {
        return hand_over(*update, [&] {
            return area != nullptr
                       ? object.terrain.wait_until_ready(to_box(*area), Seconds(seconds))
                       : object.terrain.wait_until_idle(Seconds(seconds));
        });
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
    return call_in_turn<UpdateObject>(update.id, {info}, [&](UpdateObject& object) {
        *info = {object.changes().size(), object.update.errors.size(),
                 object.update.warnings.size(), object.update.committed.value_or(0)};
        return Result<>();
    });
}

karst_status karst_update_change(karst_update update, size_t index, karst_change* change) {
    return call_on_change(update, index, {change}, [&](const Change& found) {
        *change = found.facts;
        return Result<>();
    });
}

karst_status karst_update_change_details(karst_update update, size_t index,
                                         karst_change_details* details) {
    return call_on_change(update, index, {details}, [&](const Change& found) {
        *details = found.details;
        return Result<>();
    });
}

karst_status karst_update_array(karst_update update, size_t change, int array, const void** items,
                                size_t* count) {
    return call_on_change(update, change, {items, count}, [&](const Change& found) -> Result<> {
        static const Mesh nothing;
        const Mesh& mesh = found.chunk != nullptr ? *found.chunk->mesh : nothing;
        return put_array(mesh, found.instances, array, *items, *count);
    });
}

karst_status karst_update_packed_mesh(karst_update update, size_t change, karst_packed_mesh* mesh) {
    return call_on_change(update, change, {mesh}, [&](const Change& found) {
        *mesh = to_c_packed_mesh(found.packed());
        return Result<>();
    });
}

karst_status karst_update_detail_texture(karst_update update, size_t change,
                                         karst_detail_texture* texture) {
    return call_on_change(update, change, {texture}, [&](const Change& found) -> Result<> {
        if (found.texture == nullptr) {
            return fail("change ", change,
                        " has no detail texture; ask only a KARST_CHANGE_DETAIL");
        }
        const DetailTexture& detail = *found.texture;
        *texture = {detail.brick_size,          detail.bricks_per_side,
                    detail.tile_size,           to_c_image(detail.bricks),
                    to_c_image(detail.normals), to_c_image(detail.materials),
                    to_c_image(detail.weights)};
        return {};
    });
}

karst_status karst_update_edit_count(karst_update update, size_t* count) {
    return call_in_turn<UpdateObject>(update.id, {count}, [&](const UpdateObject& object) {
        *count = object.update.edits.size();
        return Result<>();
    });
}

karst_status karst_update_edit(karst_update update, size_t index, uint64_t* number,
                               karst_edit_result* result) {
    return call_in_turn<UpdateObject>(
        update.id, {number}, [&](const UpdateObject& object) -> Result<> {
            const std::vector<FinishedEdit>& edits = object.update.edits;
            if (index >= edits.size()) {
                return fail("there is no finished edit ", index, "; the update has ", edits.size());
            }
            *number = static_cast<std::uint64_t>(edits[index].id);
            return put(edits[index].result.map(to_c_result), result);
        });
}

karst_status karst_update_message(karst_update update, size_t index, const char** text) {
    return call_in_turn<UpdateObject>(
        update.id, {text}, [&](const UpdateObject& object) -> Result<> {
            const std::vector<Error>& errors = object.update.errors;
            const std::vector<std::string>& warnings = object.update.warnings;
            if (index >= errors.size() + warnings.size()) {
                return fail("there is no message ", index, "; the update has ",
                            errors.size() + warnings.size());
            }
            *text =
                (index < errors.size() ? errors[index].message : warnings[index - errors.size()])
                    .c_str();
            return {};
        });
}

karst_status karst_update_error_code(karst_update update, size_t index, karst_error_code* code) {
    return call_in_turn<UpdateObject>(
        update.id, {code}, [&](const UpdateObject& object) -> Result<> {
            const std::vector<Error>& errors = object.update.errors;
            if (index >= errors.size()) {
                return fail("there is no error ", index, "; the update has ", errors.size());
            }
            *code = to_c_code(errors[index].code);
            return {};
        });
}

karst_status karst_update_take_cooked(karst_update update, size_t change, void** shape) {
    return call_on_change(update, change, {shape}, [&](const Change& found) {
        auto* const cooked =
            static_cast<HostObject*>(found.chunk != nullptr ? found.chunk->cooked.get() : nullptr);
        *shape = cooked != nullptr ? cooked->take() : nullptr;
        return Result<>();
    });
}

karst_status karst_update_take_buffers(karst_update update, size_t change, void** owner) {
    return call_on_change(update, change, {owner}, [&](const Change& found) {
        *owner = take_owner(found.packed());
        return Result<>();
    });
}

karst_status karst_update_surface_mesh_count(karst_update update, size_t change, size_t* count) {
    return call_on_change(update, change, {count}, [&](const Change& found) {
        *count = found.surface_meshes().size();
        return Result<>();
    });
}

karst_status karst_update_surface_mesh(karst_update update, size_t change, size_t index,
                                       karst_surface_mesh* mesh) {
    return call_on_surface(update, change, index, mesh, [&](const SurfaceMesh& surface) {
        const Mesh& plain = *surface.mesh;
        *mesh = {surface.layer,
                 {reinterpret_cast<const float*>(plain.positions.data()), plain.positions.size(),
                  plain.indices.data(), plain.indices.size()},
                 reinterpret_cast<const float*>(plain.normals.data()),
                 to_c_packed_mesh(surface.packed.get())};
    });
}

karst_status karst_update_take_surface_buffers(karst_update update, size_t change, size_t index,
                                               void** owner) {
    return call_on_surface(update, change, index, owner, [&](const SurfaceMesh& surface) {
        *owner = take_owner(surface.packed.get());
    });
}

karst_status karst_update_destroy(karst_update update) {
    return destroy<UpdateObject>(update.id);
}
