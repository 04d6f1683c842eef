#include "formats/src/godot/port/voxel_classes.hpp"

#include <array>

#include "core/src/text.hpp"

namespace karst::formats::godot {
namespace {

/// Names with a space between each two, and what they have in common.
struct NameGroup {
    std::string_view common;
    std::string_view names;
};

bool is_among(std::string_view name, std::string_view names) {
    return name.find(' ') == std::string_view::npos &&
           concat(' ', names, ' ').find(concat(' ', name, ' ')) != std::string::npos;
}

/// The classes of godot_voxel 1.6, by the addon's class for them.
constexpr std::array counterparts{
    NameGroup{"KarstTerrain", "VoxelNode VoxelTerrain VoxelLodTerrain"},
    NameGroup{"KarstViewer", "VoxelViewer"},
    NameGroup{"KarstModifier", "VoxelModifier"},
    NameGroup{"KarstModifierSphere", "VoxelModifierSphere"},
    NameGroup{"KarstModifierMesh", "VoxelModifierMesh"},
    NameGroup{"KarstMeshSDF", "VoxelMeshSDF"},
    NameGroup{"KarstTool", "VoxelTool VoxelToolTerrain VoxelToolLodTerrain"},
    NameGroup{"KarstBuffer", "VoxelBuffer"},
    NameGroup{"KarstRaycastResult", "VoxelRaycastResult"},
    NameGroup{"KarstBoxMover", "VoxelBoxMover"},
    NameGroup{"KarstGenerator", "VoxelGenerator"},
    NameGroup{"KarstGeneratorScript", "VoxelGeneratorScript"},
    NameGroup{"KarstWorld", "VoxelGeneratorGraph"},
    NameGroup{"KarstBlockLibrary",
              "VoxelBlockyLibraryBase VoxelBlockyLibrary VoxelBlockyTypeLibrary"},
    NameGroup{"KarstFoliage", "VoxelInstanceLibraryItem VoxelInstanceLibraryMultiMeshItem"},
    NameGroup{"KarstGeneratorFlat", "VoxelGeneratorFlat"},
    NameGroup{"KarstGeneratorHeightmap", "VoxelGeneratorHeightmap"},
    NameGroup{"KarstGeneratorImage", "VoxelGeneratorImage"},
    NameGroup{"KarstGeneratorNoise", "VoxelGeneratorNoise"},
    NameGroup{"KarstGeneratorNoise2D", "VoxelGeneratorNoise2D"},
    NameGroup{"KarstGeneratorWaves", "VoxelGeneratorWaves"},
    NameGroup{"KarstBlock", "VoxelBlockyModel VoxelBlockyModelCube VoxelBlockyModelMesh"},
    NameGroup{"",
              "FastNoise2 VoxelAStarGrid3D VoxelBlockSerializer VoxelBlockyAttribute "
              "VoxelBlockyAttributeAxis VoxelBlockyAttributeCustom VoxelBlockyAttributeDirection "
              "VoxelBlockyAttributeRotation VoxelBlockyFluid VoxelBlockyModelEmpty "
              "VoxelBlockyModelFluid VoxelBlockyType VoxelColorPalette VoxelDataBlockEnterInfo "
              "VoxelEngine VoxelFormat VoxelGeneratorMultipassCB VoxelGraphFunction "
              "VoxelInstanceComponent VoxelInstanceGenerator VoxelInstanceLibrary "
              "VoxelInstanceLibrarySceneItem VoxelInstancer VoxelInstancerRigidBody VoxelMesher "
              "VoxelMesherBlocky VoxelMesherCubes VoxelMesherTransvoxel "
              "VoxelSaveCompletionTracker VoxelStream VoxelStreamMemory VoxelStreamRegionFiles "
              "VoxelStreamSQLite VoxelStreamScript VoxelTerrainMultiplayerSynchronizer "
              "VoxelToolBuffer VoxelToolMultipassGenerator VoxelVoxLoader ZN_FastNoiseLite "
              "ZN_FastNoiseLiteGradient ZN_SpotNoise ZN_ThreadedTask"},
};

/// The properties of its nodes, by the classes that have them.
constexpr std::array node_properties{
    NameGroup{"VoxelTerrain VoxelLodTerrain",
              "cast_shadow collision_layer collision_margin collision_mask format "
              "generate_collisions generator gi_mode mesh_block_size mesher render_layers_mask "
              "run_stream_in_editor stream use_gpu_generation"},
    NameGroup{"VoxelTerrain",
              "area_edit_notification_enabled automatic_loading_enabled "
              "block_enter_notification_enabled bounds material/0 material_override "
              "max_view_distance"},
    NameGroup{"VoxelLodTerrain",
              "cache_generated_blocks collision_lod_count collision_update_delay "
              "full_load_mode_enabled lod_count lod_distance lod_fade_duration material "
              "normalmap_begin_lod_index normalmap_enabled normalmap_max_deviation_degrees "
              "normalmap_octahedral_encoding_enabled normalmap_tile_resolution_max "
              "normalmap_tile_resolution_min normalmap_use_gpu secondary_lod_distance "
              "streaming_system threaded_update_enabled view_distance voxel_bounds"},
    NameGroup{"VoxelViewer",
              "enabled_in_editor requires_collisions requires_data_block_notifications "
              "requires_visuals view_distance view_distance_vertical_ratio"},
    NameGroup{"VoxelModifierSphere", "operation radius smoothness"},
    NameGroup{"VoxelModifierMesh", "isolevel mesh_sdf operation smoothness"},
    NameGroup{"VoxelInstancer",
              "collision_update_budget_microseconds fading_duration fading_enabled library "
              "mesh_lod_update_budget_microseconds up_mode"},
};

}  // namespace

std::optional<std::string_view> counterpart_of(std::string_view name) {
    if (is_voxel_type(name)) {
        for (const NameGroup& group : counterparts) {
            if (is_among(name, group.names)) {
                return group.common;
            }
        }
    }
    return std::nullopt;
}

bool is_voxel_type(std::string_view type) {
    const bool is_godots_own = type == "VoxelGI" || type == "VoxelGIData";
    return (type.starts_with("Voxel") && !is_godots_own) || type.starts_with("ZN_") ||
           type == "FastNoise2";
}

bool is_voxel_property(std::string_view type, std::string_view property) {
    for (const NameGroup& group : node_properties) {
        if (is_among(type, group.common) && is_among(property, group.names)) {
            return true;
        }
    }
    return property.starts_with("debug_draw_");
}

bool is_node_property(std::string_view property) {
    return property.starts_with("metadata/") || property.starts_with("process_") ||
           is_among(property,
                    "__meta__ _import_path auto_translate_mode basis editor_description "
                    "physics_interpolation_mode position quaternion rotation rotation_edit_mode "
                    "rotation_order scale script top_level transform unique_name_in_owner "
                    "visibility_parent visible");
}

}  // namespace karst::formats::godot
