// A KarstTerrain from a VoxelTerrain or a VoxelLodTerrain.
#include "formats/src/files.hpp"
#include "formats/src/godot/port/nodes.hpp"

namespace karst::formats::godot {
namespace {

/// Such as "AABB(0, 0, 0, 8, 8, 8)".
std::string godot_constructor(std::string_view name, const std::vector<double>& numbers) {
    std::string text = concat(name, '(');
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        text += concat(i > 0 ? ", " : "", godot_number(numbers[i]));
    }
    return text + ')';
}

/// A shader's code, and that of the files that it includes. What cannot be read is left out.
std::string code_with_includes(Project& project, const Resource& shader) {
    std::vector<std::pair<std::filesystem::path, std::string>> parts{
        {shader.path,
         shader.section != nullptr ? shader["code"].text : read_file(shader.path).value_or("")}};
    std::set<std::filesystem::path> seen;
    std::string all;
    while (!parts.empty()) {
        const auto [path, code] = std::move(parts.back());
        parts.pop_back();
        all += code;
        constexpr std::string_view mark = "#include \"";
        for (std::size_t at = code.find(mark); at != std::string::npos; at = code.find(mark, at)) {
            at += mark.size();
            const Result<std::filesystem::path> included =
                project.locate(File{path}, code.substr(at, code.find('"', at) - at));
            if (included && seen.insert(identity_of(*included)).second) {
                parts.emplace_back(*included, read_file(*included).value_or(""));
            }
        }
    }
    return all;
}

/// The first input of a material's shader that only godot_voxel's meshes give; or empty.
std::string_view transvoxel_input_of(Project& project, const File& file, const Value& reference) {
    const Result<Resource> shader =
        project.dereference(file, reference).and_then([&](const Resource& material) {
            return material.section != nullptr
                       ? project.dereference(*material.file, material["shader"])
                       : Result<Resource>(fail("it is not a text file"));
        });
    const std::string code = shader ? code_with_includes(project, *shader) : "";
    for (const std::string_view input : {"u_transition_mask", "u_block_local_transform",
                                         "u_lod_fade", "u_voxel_", "CUSTOM0", "CUSTOM1"}) {
        if (code.find(input) != std::string::npos) {
            return input;
        }
    }
    return {};
}

class TerrainPorter {
public:
    TerrainPorter(const NodeToPort& terrain, const ImportedScene& world)
        : terrain_(terrain), object_(terrain.object), world_(world) {}

    NewProperties convert(const std::string& world_name) {
        const std::string file = terrain_.porting.resource_path_beside_target(world_name);
        set("world",
            terrain_.resources.add("resources/karst_world.gd", {{"file", godot_string(file)}}));
        add_script_generator();
        add_extent();
        add_material();
        add_drawing();
        add_foliage();
        set("generate_collisions", godot_flag(object_.flag("generate_collisions", true)));
        copy_whole("collision_layer", "collision_layer");
        copy_whole("collision_mask", "collision_mask");
        add_save_path();
        set("run_stream_in_editor", godot_flag(object_.flag("run_stream_in_editor", true)));
        warn_of_short_sighted_viewers();
        return std::move(properties_);
    }

private:
    void set(std::string name, std::string value) {
        properties_.push_back({std::move(name), std::move(value)});
    }

    void copy_whole(std::string_view key, std::string name) {
        if (object_.has(key)) {
            const double bits = std::clamp(object_.number(key, 1), -0x1p31, 0x1p32);
            set(std::move(name), concat(static_cast<long long>(bits)));
        }
    }

    void add_script_generator() {
        if (!world_.missing_generator) {
            return;
        }
        if (!object_.has("generator")) {
            terrain_.warn("it has no generator, so its world is air");
            return;
        }
        const Result<std::string> generator = terrain_.resources.carry(
            *object_.layer_with("generator").file, object_.take("generator"));
        if (generator) {
            set("generator", *generator);
        } else {
            terrain_.warn(concat("its world is air, since its generator is not carried over (",
                                 generator.error().message,
                                 "); write it as a KarstGeneratorScript"));
        }
    }

    /// The world file has these too, already fitted to each other.
    void add_extent() {
        const graph::Json sections{world_.world};
        const auto setting = [&](std::string_view section, std::string_view key) {
            return godot_number(*sections.find(section)->find(key)->as<double>());
        };
        set("lod_count", setting("lod", "lod_count"));
        set("lod_distance", setting("lod", "lod_distance"));
        set("view_distance", setting("view", "view_distance"));
        if (object_.has("mesh_block_size")) {
            set("mesh_block_size", object_.number("mesh_block_size", 16) > 16 ? "32" : "16");
        }
        const std::string_view key = object_.has("bounds") ? "bounds" : "voxel_bounds";
        if (const auto box = Object::numbers_of(terrain_.node[key], 6)) {
            object_.skip({key});
            set("bounds", godot_constructor("AABB", *box));
        }
    }

    void add_material() {
        const std::string_view key = object_.has("material") ? "material" : "material_override";
        // A blocky terrain's has gone into the textures of its blocks.
        if (!object_.has(key) || object_.was_read(key)) {
            return;
        }
        const std::string_view input = transvoxel_input_of(
            terrain_.porting.project(), *object_.layer_with(key).file, object_.take(key));
        if (!input.empty()) {
            terrain_.conversion.leave_out(
                object_.type(), concat(key, " (its shader uses ", input,
                                       ", which Karst does not give in that form; Karst's own "
                                       "shader draws the ground)"));
            return;
        }
        NewProperties material;
        terrain_.carry(object_, key, material);
        if (!material.empty()) {
            set("material", material.front().value);
        }
    }

    void add_drawing() {
        if (object_.has("lod_fade_duration")) {
            set("lod_fade_duration", godot_number(object_.number("lod_fade_duration", 0)));
        }
        const double texels = object_.number("normalmap_tile_resolution_min", 4);
        if (object_.flag("normalmap_enabled", false)) {
            set("detail_texels", texels >= 8 ? "8" : texels >= 4 ? "4" : "2");
        } else {
            // With the normal maps off, their settings did nothing.
            for (const std::string& key : object_.keys()) {
                if (key.starts_with("normalmap_")) {
                    object_.skip({key});
                }
            }
        }
        copy_whole("cast_shadow", "cast_shadow");
        copy_whole("render_layers_mask", "render_layers");
    }

    /// In an item's list, a shape and its transform take turns.
    void add_collider(Object& item, NewProperties& foliage) {
        const std::vector<Value>& list = item.take("collision_shapes").items;
        if (list.size() < 2) {
            return;
        }
        const Result<std::string> shape =
            terrain_.resources.carry(*item.layer_with("collision_shapes").file, list[0]);
        if (!shape) {
            terrain_.conversion.leave_out(item.type(),
                                          concat("collision_shapes (", shape.error().message, ')'));
            return;
        }
        foliage.push_back({"collision_shape", *shape});
        if (const auto transform = Object::numbers_of(list[1], 12)) {
            foliage.push_back(
                {"collision_transform", godot_constructor("Transform3D", *transform)});
        }
        if (list.size() > 2) {
            terrain_.conversion.leave_out(item.type(), "collision_shapes after the first");
        }
    }

    void add_foliage() {
        constexpr std::string_view script = "resources/karst_foliage.gd";
        std::string list;
        for (const auto& [name, item] : world_.layers) {
            NewProperties foliage{{"layer", godot_string(name)}};
            terrain_.carry(*item, "mesh", foliage);
            terrain_.carry(*item, "material_override", foliage);
            if (item->has("cast_shadow")) {
                foliage.push_back({"cast_shadow", concat(item->whole("cast_shadow", 1, 0, 3))});
            }
            add_collider(*item, foliage);
            list += concat(list.empty() ? "" : ", ", terrain_.resources.add(script, foliage));
        }
        if (!list.empty()) {
            set("foliage",
                concat("Array[", terrain_.resources.addon_script(script), "]([", list, "])"));
        }
    }

    /// Karst's saves have another format, so they get another name. And they go into user://,
    /// since an exported game cannot write to res://.
    void add_save_path() {
        Object* const stream = terrain_.conversion.follow(object_, "stream");
        if (stream == nullptr) {
            return;
        }
        std::string old =
            stream->text(stream->type() == "VoxelStreamSQLite" ? "database_path" : "directory");
        old.erase(old.find_last_not_of("/\\") + 1);
        if (old.empty()) {
            return;
        }
        const std::size_t scheme = old.find("://");
        const std::size_t start =
            scheme != std::string::npos ? scheme + 3 : old.find_last_of("/\\") + 1;
        const std::string path = concat("user://", old.substr(start), ".karst");
        set("save_path", godot_string(path));
        terrain_.warn(concat("the player's edits now go to ", quote(path),
                             world_.save ? ", on top of the converted save"
                                         : "; karst import converts an old save to that folder"));
    }

    void warn_of_short_sighted_viewers() const {
        const Porting& porting = terrain_.porting;
        const double distance = own_view_distance(porting.tree(), terrain_.node);
        const bool has_viewer_here = std::any_of(
            porting.tree().nodes().begin(), porting.tree().nodes().end(),
            [&](const SceneNode& node) {
                return node.type == "VoxelViewer" && porting.section_of(node) != nullptr;
            });
        if (distance > 0 && !has_viewer_here) {
            terrain_.warn(concat("it now shows only as far as its viewers see; give the player's ",
                                 "KarstViewer a view_distance of ", godot_number(distance)));
        }
    }

    const NodeToPort& terrain_;
    Object& object_;
    const ImportedScene& world_;
    NewProperties properties_;
};

}  // namespace

NewProperties port_terrain(const NodeToPort& terrain, const ImportedScene& world,
                           const std::string& world_name) {
    return TerrainPorter(terrain, world).convert(world_name);
}

}  // namespace karst::formats::godot
