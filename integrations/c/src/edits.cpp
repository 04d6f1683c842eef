// Edits and modifiers.
#include "integrations/c/src/objects.hpp"
#include "karst/modifiers/edit_json.hpp"

using namespace karst;
using namespace karst::capi;

namespace {

karst_edit_result to_c(const EditResult& result) {
    karst_edit_result plain{.changed = result.bounds.has_value()};
    put_vector(result.bounds.value_or(Box{}).min, plain.bounds.min);
    put_vector(result.bounds.value_or(Box{}).max, plain.bounds.max);
    const auto tally = [](const auto& volumes, const auto& blocks, double* by_material) {
        for (const auto& [material, volume] : volumes) {
            by_material[material] = volume;
        }
        std::uint64_t sum = 0;
        for (const auto& [type, count] : blocks) {
            sum += count;
        }
        return sum;
    };
    plain.blocks_added = tally(result.added, result.blocks_added, plain.added);
    plain.blocks_removed = tally(result.removed, result.blocks_removed, plain.removed);
    return plain;
}

/// `make` gives the edit, once the pointer that it reads has been checked.
template <class Make>
karst_status edit(karst_terrain terrain, const void* needed, karst_edit_result* result,
                  const Make& make) {
    return call_in_turn<TerrainObject>(terrain.id, {needed},
                                       [&](TerrainObject& object) -> Result<> {
                                           KARST_ASSIGN(const Edit made, Result<Edit>(make()));
                                           return put(object.terrain.edit(made).map(to_c), result);
                                       });
}

}  // namespace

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
    return call_in_turn<TerrainObject>(
        terrain.id, {json, modifier}, [&](TerrainObject& object) -> Result<> {
            KARST_ASSIGN(const Modifier parsed, modifier_from_json(json));
            KARST_ASSIGN(const ModifierId id, object.terrain.add_modifier(parsed));
            *modifier = {add_part(object, ModifierObject{terrain.id, id})};
            return {};
        });
}

karst_status karst_modifier_set(karst_modifier modifier, const char* json) {
    return call_on_part<ModifierObject>(
        modifier.id, {json}, [&](TerrainObject& owner, const ModifierObject& object) -> Result<> {
            KARST_ASSIGN(const Modifier parsed, modifier_from_json(json));
            return owner.terrain.set_modifier(object.id, parsed);
        });
}

karst_status karst_modifier_remove(karst_modifier modifier) {
    return call_on_part<ModifierObject>(modifier.id, {},
                                        [&](TerrainObject& owner, const ModifierObject& object) {
                                            remove_part(owner, modifier.id);
                                            return owner.terrain.remove_modifier(object.id);
                                        });
}
