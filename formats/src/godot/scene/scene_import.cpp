#include "formats/src/godot/scene/scene_import.hpp"

#include <glm/common.hpp>

#include "formats/src/files.hpp"
#include "formats/src/godot/scene/block_library.hpp"
#include "formats/src/godot/scene/instances.hpp"
#include "formats/src/godot/scene/meshes.hpp"
#include "karst/core/voxel_buffer.hpp"
#include "streaming/src/lod_rule.hpp"

namespace karst::formats::godot {
namespace {

using graph::Json;
using graph::JsonArray;
using graph::JsonObject;

void add_transform(const Transform& transform, JsonObject& object) {
    object.push_back({"position", graph::to_json(transform.origin)});
    if (transform.basis != Transform().basis) {
        const auto& [x, y, z] = transform.basis;
        object.push_back(
            {"basis", {JsonArray{graph::to_json(x), graph::to_json(y), graph::to_json(z)}}});
    }
}

bool has_node(const Graph& graph, std::string_view type) {
    return std::any_of(graph.nodes.begin(), graph.nodes.end(),
                       [&](const Node& node) { return node.type == type; });
}

class TerrainConverter {
public:
    TerrainConverter(Conversion& conversion, const SceneTree& tree, const SceneNode& node,
                     Object& terrain, std::string place)
        : conversion_(conversion),
          materials_(conversion),
          tree_(tree),
          node_(node),
          terrain_(terrain),
          place_(std::move(place)) {}

    Result<ImportedScene> convert() {
        KARST_TRY(add_generator());
        KARST_TRY(add_mesher());
        add_lods_and_view();
        add_instancers();
        if (!conversion_.is_for_addon()) {
            add_bounds();
            add_placement();
            add_modifiers();
        }
        add_stream();
        return std::move(scene_);
    }

private:
    [[nodiscard]] bool has_lods() const { return node_.type != "VoxelTerrain"; }

    Result<> add_generator() {
        scene_.graph = {.name = place_, .nodes = {{"air", "OutputSDF", {{"sdf", far_distance}}}}};
        if (terrain_.take("generator").is(Value::Kind::null)) {
            // Without one, a terrain is whatever was saved in it.
            if (!terrain_.has("stream")) {
                scene_.missing_generator = {
                    concat(place_,
                           ": it has no generator; assign one, or give the generator's own file"),
                    ErrorCode::bad_input};
            }
            return {};
        }
        const PropertyLayer& layer = terrain_.layer_with("generator");
        KARST_ASSIGN(const Resource generator,
                     within(place_, conversion_.project().follow(*layer.file, *layer.properties,
                                                                 "generator", {})));
        Result<Graph> graph = conversion_.importer().import_generator(generator);
        const bool is_program = generator.type == "VoxelGeneratorScript" ||
                                generator.type == "VoxelGeneratorMultipassCB" ||
                                generator.properties().has("script");
        if (!graph && is_program) {
            scene_.missing_generator = graph.error();
            return {};
        }
        KARST_ASSIGN(scene_.graph, std::move(graph));
        return {};
    }

    Result<> add_mesher() {
        Object* const mesher = conversion_.follow(terrain_, "mesher");
        if (mesher == nullptr) {
            return {};
        }
        const bool is_cubes = mesher->type() == "VoxelMesherCubes";
        const bool is_blocky = is_cubes || mesher->type() == "VoxelMesherBlocky";
        const bool is_generated = terrain_.has("generator") && !scene_.missing_generator;
        if (is_generated && !has_node(scene_.graph, is_blocky ? "OutputType" : "OutputSDF")) {
            conversion_.leave_out(mesher->type(),
                                  "all (the generator does not write the channel that it meshes)");
            return {};
        }
        if (!is_blocky) {
            mesher->skip({"texturing_mode"});  // Karst's meshes always have the materials.
            return {};
        }
        std::optional<JsonObject> blocks;
        if (is_cubes) {
            blocks = convert_cubes_mesher(conversion_, *mesher);
            scene_.world.push_back({"merge_faces", {mesher->flag("greedy_meshing_enabled", true)}});
        } else {
            KARST_ASSIGN(blocks, convert_blocky_mesher(conversion_, materials_, *mesher, terrain_));
        }
        if (!is_generated) {
            scene_.graph.nodes = {{"air", "OutputType"}};
        }
        // Types alone make a world blocky. With distances too, only a library does.
        if (blocks || has_node(scene_.graph, "OutputSDF")) {
            scene_.world.push_back({"blocks", {blocks.value_or(JsonObject())}});
        }
        return {};
    }

    /// A VoxelLodTerrain sees as far as it says itself, unless it streams round its viewers.
    double view_distance() {
        double distance = has_lods() ? terrain_.number("view_distance", 512)
                                     : terrain_.number("max_view_distance", 128);
        const bool ignores_viewers = has_lods() && terrain_.number("streaming_system", 0) == 0;
        // In the addon, a script may add a viewer that sees farther than those of the scene.
        if (ignores_viewers || conversion_.is_for_addon()) {
            return distance;
        }
        std::optional<double> farthest;
        for (const SceneNode& node : tree_.nodes()) {
            if (node.type == "VoxelViewer") {
                farthest =
                    std::max(farthest.value_or(0), Object(node).number("view_distance", 128));
            }
        }
        return std::min(distance, farthest.value_or(distance));
    }

    void add_lods_and_view() {
        terrain_.skip({"mesh_block_size"});  // The size of chunks changes no surface.
        LodSettings lod{.lod_count =
                            has_lods() ? terrain_.whole("lod_count", 4, 1, max_lod_count) : 1};
        if (has_lods()) {
            lod.lod_distance = std::max(1.0, terrain_.number("lod_distance", 48));
        }
        Viewer viewer{.view_distance = std::clamp(view_distance(), 1.0, max_coordinate / 2.0)};
        while (!streaming::check(viewer, lod)) {
            conversion_.leave_out(node_.type,
                                  "its LOD settings as they are (so far a view needs more LODs)");
            if (lod.lod_count < max_lod_count) {
                ++lod.lod_count;
            } else {
                lod.lod_distance /= 2;
            }
        }
        scene_.world.push_back({"lod",
                                {JsonObject{{"lod_count", {static_cast<double>(lod.lod_count)}},
                                            {"lod_distance", {lod.lod_distance}}}}});
        scene_.world.push_back({"view", {JsonObject{{"view_distance", {viewer.view_distance}}}}});
    }

    void add_bounds() {
        const std::string key = terrain_.has("bounds") ? "bounds" : "voxel_bounds";
        const std::optional<std::vector<double>> parts = Object::numbers_of(node_[key], 6);
        if (!parts) {
            return;
        }
        const Vec3d corner((*parts)[0], (*parts)[1], (*parts)[2]);
        const Vec3d size((*parts)[3], (*parts)[4], (*parts)[5]);
        if (glm::all(glm::lessThan(corner, corner + size))) {
            terrain_.skip({key});
            scene_.world.push_back({"bounds",
                                    {JsonObject{{"min", graph::to_json(corner)},
                                                {"max", graph::to_json(corner + size)}}}});
        }
    }

    void add_placement() {
        terrain_.skip({"transform", "top_level"});
        if (const Transform transform = tree_.global_transform(node_); transform != Transform()) {
            JsonObject placement;
            add_transform(transform, placement);
            scene_.world.push_back({"transform", {std::move(placement)}});
        }
    }

    /// Instancers and modifiers act on the terrain that is their parent.
    void add_instancers() {
        for (const SceneNode& child : tree_.nodes()) {
            if (child.type != "VoxelInstancer" || child.parent_path() != node_.path) {
                continue;
            }
            // For the addon the node stays, and its unread properties are reported with it.
            Object staying(child);
            Object& instancer = conversion_.is_for_addon() ? staying : conversion_.object_of(child);
            if (conversion_.is_for_addon() && scene_.missing_generator) {
                conversion_.leave_out(child.type, "all (foliage needs a graph, and not a script)");
                continue;
            }
            const std::vector<InstanceLayer> layers =
                add_instances(conversion_, materials_, instancer, scene_.graph);
            scene_.layers.insert(scene_.layers.end(), layers.begin(), layers.end());
        }
    }

    void add_modifiers() {
        JsonArray modifiers;
        for (const SceneNode& child : tree_.nodes()) {
            if (child.parent_path() != node_.path || child.type == "VoxelInstancer") {
                continue;
            }
            if (child.type == "VoxelModifierSphere" || child.type == "VoxelModifierMesh") {
                if (std::optional<JsonObject> modifier = convert_modifier(child)) {
                    modifiers.push_back({std::move(*modifier)});
                }
            } else if (child.type.starts_with("Voxel") && child.type != "VoxelViewer") {
                conversion_.leave_out(child.type, "node " + quote(child.name));
            }
        }
        if (!modifiers.empty()) {
            scene_.world.push_back({"modifiers", {std::move(modifiers)}});
        }
    }

    std::optional<JsonObject> convert_modifier(const SceneNode& node) {
        if (!has_lods()) {
            conversion_.leave_out(node.type, concat("node ", quote(node.name),
                                                    " (it does nothing under a VoxelTerrain)"));
            return std::nullopt;
        }
        Object& modifier = conversion_.object_of(node);
        modifier.skip({"transform", "visible"});
        Transform transform = node.local_transform();
        JsonObject json{{"mode", {modifier.number("operation", 0) == 1 ? "remove" : "add"}},
                        {"smoothness", {std::clamp(modifier.number("smoothness", 0), 0.0, 64.0)}}};
        if (modifier.number("smoothness", 0) > 64) {
            conversion_.leave_out(node.type, "a smoothness above 64");
        }
        if (node.type == "VoxelModifierSphere") {
            const double radius = modifier.number("radius", 10);
            if (!(radius > 0)) {
                return std::nullopt;
            }
            transform.basis = Transform().basis;  // godot_voxel heeds only where a sphere is.
            json.insert(json.begin(), {{"shape", {"sphere"}},
                                       {"center", graph::to_json(Vec3d(0))},
                                       {"radius", {radius}}});
        } else {
            Object* const baked = conversion_.follow(modifier, "mesh_sdf");
            Object* const source = baked != nullptr ? conversion_.follow(*baked, "mesh") : nullptr;
            const std::optional<Mesh> mesh =
                source != nullptr ? read_mesh(conversion_, *source, node.type) : std::nullopt;
            if (!mesh) {
                conversion_.leave_out(
                    node.type, concat("node ", quote(node.name), " (it has no mesh to bake)"));
                return std::nullopt;
            }
            baked->skip({"_data", "bake_mode", "partition_subdiv", "margin_ratio",
                         "boundary_sign_fix_enabled"});
            json.insert(
                json.begin(),
                {{"shape", {"mesh"}},
                 {"file", {conversion_.add_asset(node.name, ".obj", to_obj(*mesh))}},
                 {"resolution", {static_cast<double>(baked->whole("cell_count", 64, 8, 256))}}});
        }
        add_transform(transform, json);
        return json;
    }

    void add_stream() {
        Object* const stream = conversion_.follow(terrain_, "stream");
        if (stream == nullptr) {
            return;
        }
        // These say how godot_voxel writes, which a save tells by itself.
        stream->skip({"block_size_po2", "region_size_po2", "sector_size", "lod_count",
                      "compression_mode", "preferred_coordinate_format"});
        const std::string_view key =
            stream->type() == "VoxelStreamSQLite" ? "database_path" : "directory";
        const std::string given = stream->text(key);
        if (given.empty()) {
            conversion_.leave_out(stream->type(), "all (it names no save)");
            return;
        }
        Project& project = conversion_.project();
        // A path with no scheme starts in the project's folder, where the game runs.
        const bool is_relative = given.find(':') == std::string::npos && !given.starts_with('/');
        const Result<std::filesystem::path> path =
            project.locate(*stream->layer_with(key).file, is_relative ? "res://" + given : given);
        if (path && project.source().is_the_systems() && !given.starts_with("user://") &&
            project.source().exists(*path)) {
            scene_.save = *path;
        } else {
            conversion_.leave_out(
                stream->type(),
                concat("the save ", quote(given),
                       " (it is not in the project; convert it with karst import)"));
        }
    }

    Conversion& conversion_;
    Materials materials_;
    const SceneTree& tree_;
    const SceneNode& node_;
    Object& terrain_;
    const std::string place_;
    ImportedScene scene_;
};

}  // namespace

Result<ImportedScene> convert_terrain(Conversion& conversion, const SceneTree& tree,
                                      const SceneNode& node, Object& terrain,
                                      const std::string& place) {
    KARST_ASSIGN(ImportedScene scene,
                 TerrainConverter(conversion, tree, node, terrain, place).convert());
    scene.assets = conversion.take_assets();
    return scene;
}

bool is_scene(const std::filesystem::path& path) {
    return extension_of(SceneAddress::of(path).file) == ".tscn";
}

Result<ImportedScene> import_scene(const FileSource& files, const std::filesystem::path& path,
                                   const std::string& asset_folder,
                                   std::vector<std::string>& warnings) {
    const SceneAddress address = SceneAddress::of(path);
    Importer importer(files, warnings);
    KARST_ASSIGN(const File* const file, importer.project().open(address.file));
    KARST_ASSIGN(const SceneTree tree, SceneTree::read(importer.project(), *file));
    KARST_ASSIGN(const SceneNode* const node, tree.choose_terrain(address.node, warnings));
    const std::string place = concat(to_text(address.file), ": node ", quote(node->name));
    Conversion conversion(importer, asset_folder, Destination::world_file);
    KARST_ASSIGN(ImportedScene scene,
                 convert_terrain(conversion, tree, *node, conversion.object_of(*node), place));
    scene.layers.clear();  // They would outlive what they point to.
    importer.warn_of_stray_text();
    if (const std::string omissions = conversion.list_omissions(); !omissions.empty()) {
        warnings.push_back(concat(place, ": not carried over: ", omissions));
    }
    return scene;
}

}  // namespace karst::formats::godot
