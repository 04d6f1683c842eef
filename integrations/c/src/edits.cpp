// Edits and modifiers.
#include "integrations/c/src/brushes.hpp"
#include "integrations/c/src/objects.hpp"
#include "integrations/c/src/results.hpp"
#include "integrations/c/src/voxel_arrays.hpp"
#include "karst/modifiers/edit_json.hpp"

using namespace karst;
using namespace karst::capi;

namespace {

/// `make` gives the edit, once the pointer that it reads has been checked.
template <class Make>
karst_status edit(karst_terrain terrain, const void* needed, karst_edit_result* result,
                  const Make& make) {
    return call_in_turn<TerrainObject>(
        terrain.id, {needed}, [&](TerrainObject& object) -> Result<> {
            KARST_ASSIGN(const Edit made, Result<Edit>(make()));
            return put(object.terrain.edit(made).map(to_c_result), result);
        });
}

template <class Make>
karst_status queue(karst_terrain terrain, const void* needed, std::uint64_t* number,
                   const Make& make) {
    return call_in_turn<TerrainObject>(
        terrain.id, {needed}, [&](TerrainObject& object) -> Result<> {
            KARST_ASSIGN(Edit made, Result<Edit>(make()));
            const auto as_number = [](EditId id) { return static_cast<std::uint64_t>(id); };
            return put(object.terrain.queue_edit(std::move(made)).map(as_number), number);
        });
}

Result<Edit> paste_of(const Vec3i& origin, const Vec3i& size, const karst_voxels& voxels,
                      const std::uint8_t* mask) {
    if (std::min({size.x, size.y, size.z}) < 1 ||
        std::max({size.x, size.y, size.z}) > max_edit_size) {
        return fail("the box is ", size.x, " by ", size.y, " by ", size.z, " voxels; use 1 to ",
                    max_edit_size, " on each axis");
    }
    const auto buffer = std::make_shared<VoxelBuffer>(size);
    copy_from_arrays(voxels, *buffer);
    Paste paste{origin, buffer, channels_of(voxels)};
    if (mask != nullptr) {
        paste.mask.assign(mask, mask + buffer->voxel_count());
    }
    return paste;
}

/// `make` gives the modifier, once the pointer that it reads has been checked.
template <class Make>
karst_status add_modifier(karst_terrain terrain, const void* needed, karst_modifier* modifier,
                          const Make& make) {
    return call_in_turn<TerrainObject>(
        terrain.id, {needed, modifier}, [&](TerrainObject& object) -> Result<> {
            KARST_ASSIGN(const Modifier made, make());
            KARST_ASSIGN(const ModifierId id, object.terrain.add_modifier(made));
            *modifier = {add_part(object, ModifierObject{terrain.id, id, made})};
            return {};
        });
}

/// Here `make` is given the modifier as it is.
template <class Make>
karst_status set_modifier(karst_modifier modifier, const void* needed, const Make& make) {
    return call_on_part<ModifierObject>(
        modifier.id, {needed}, [&](TerrainObject& owner, ModifierObject& object) -> Result<> {
            KARST_ASSIGN(Modifier made, make(object.modifier));
            KARST_TRY(owner.terrain.set_modifier(object.id, made));
            object.modifier = std::move(made);
            return {};
        });
}

}  // namespace

karst_status karst_terrain_brush(karst_terrain terrain, const karst_brush* brush,
                                 karst_edit_result* result) {
    return edit(terrain, brush, result, [&] { return to_brush(*brush); });
}

karst_status karst_terrain_write(karst_terrain terrain, const int32_t origin[3],
                                 const int32_t size[3], const karst_voxels* voxels,
                                 const uint8_t* mask, karst_edit_result* result) {
    if (origin == nullptr || size == nullptr) {
        return refuse_null_pointer();
    }
    return edit(terrain, voxels, result,
                [&] { return paste_of(to_vector(origin), to_vector(size), *voxels, mask); });
}

karst_status karst_terrain_edit(karst_terrain terrain, const char* json,
                                karst_edit_result* result) {
    return edit(terrain, json, result, [&] { return edit_from_json(json); });
}

karst_status karst_terrain_dig(karst_terrain terrain, const double center[3], double radius,
                               karst_edit_result* result) {
    return edit(terrain, center, result, [&] {
        return Brush{Sphere{to_vector(center), radius}, BrushMode::remove};
    });
}

karst_status karst_terrain_set_block(karst_terrain terrain, const int32_t block[3], uint16_t type) {
    return edit(terrain, block, nullptr,
                [&] { return SetVoxel{.position = to_vector(block), .type = type}; });
}

karst_status karst_terrain_queue_brush(karst_terrain terrain, const karst_brush* brush,
                                       uint64_t* number) {
    return queue(terrain, brush, number, [&] { return to_brush(*brush); });
}

karst_status karst_terrain_queue_edit(karst_terrain terrain, const char* json, uint64_t* number) {
    return queue(terrain, json, number, [&] { return edit_from_json(json); });
}

karst_status karst_terrain_undo(karst_terrain terrain, int* stepped) {
    return call_in_turn<TerrainObject>(
        terrain.id, {}, [&](TerrainObject& object) { return put(object.terrain.undo(), stepped); });
}

karst_status karst_terrain_redo(karst_terrain terrain, int* stepped) {
    return call_in_turn<TerrainObject>(
        terrain.id, {}, [&](TerrainObject& object) { return put(object.terrain.redo(), stepped); });
}

karst_status karst_terrain_begin_undo_group(karst_terrain terrain) {
    return call_in_turn<TerrainObject>(terrain.id, {}, [](TerrainObject& object) {
        object.terrain.begin_undo_group();
        return Result<>();
    });
}

karst_status karst_terrain_end_undo_group(karst_terrain terrain) {
    return call_in_turn<TerrainObject>(
        terrain.id, {}, [](TerrainObject& object) { return object.terrain.end_undo_group(); });
}

karst_status karst_modifier_add(karst_terrain terrain, const char* json, karst_modifier* modifier) {
    return add_modifier(terrain, json, modifier, [&] { return modifier_from_json(json); });
}

karst_status karst_modifier_set(karst_modifier modifier, const char* json) {
    return set_modifier(modifier, json,
                        [&](const Modifier& /*old*/) { return modifier_from_json(json); });
}

karst_status karst_modifier_add_brush(karst_terrain terrain, const karst_brush* brush,
                                      karst_modifier* modifier) {
    return add_modifier(terrain, brush, modifier, [&] { return to_modifier(*brush); });
}

karst_status karst_modifier_set_brush(karst_modifier modifier, const karst_brush* brush) {
    return set_modifier(modifier, brush, [&](const Modifier& old) -> Result<Modifier> {
        KARST_ASSIGN(Modifier made, to_modifier(*brush));
        made.priority = old.priority;
        return made;
    });
}

karst_status karst_modifier_set_priority(karst_modifier modifier, int32_t priority) {
    return set_modifier(modifier, &priority, [&](Modifier changed) -> Result<Modifier> {
        changed.priority = priority;
        return changed;
    });
}

karst_status karst_modifier_remove(karst_modifier modifier) {
    return call_on_part<ModifierObject>(modifier.id, {},
                                        [&](TerrainObject& owner, const ModifierObject& object) {
                                            remove_part(owner, modifier.id);
                                            return owner.terrain.remove_modifier(object.id);
                                        });
}
