#include "formats/src/godot/port/scene_port.hpp"

#include "formats/src/files.hpp"
#include "formats/src/godot/port/nodes.hpp"
#include "formats/src/godot/port/other_files.hpp"
#include "formats/src/godot/port/scripts.hpp"
#include "formats/src/godot/port/voxel_classes.hpp"

namespace karst::formats::godot {
namespace {

namespace fs = std::filesystem;

bool is_voxel_terrain(const SceneNode* node) {
    return node != nullptr && (node->type == "VoxelTerrain" || node->type == "VoxelLodTerrain");
}

/// The addon's script for one of godot_voxel's nodes; empty if it has none.
std::string_view addon_script_for(const SceneNode& node) {
    return is_voxel_terrain(&node)              ? "nodes/karst_terrain.gd"
           : node.type == "VoxelViewer"         ? "nodes/karst_viewer.gd"
           : node.type == "VoxelModifierSphere" ? "nodes/karst_modifier_sphere.gd"
           : node.type == "VoxelModifierMesh"   ? "nodes/karst_modifier_mesh.gd"
                                                : "";
}

/// The class of Godot's own that it derives from.
std::string_view engine_class_of(const SceneNode& node) {
    const bool is_plain =
        node.type == "VoxelInstanceComponent" || node.type == "VoxelTerrainMultiplayerSynchronizer";
    return is_plain ? "Node" : "Node3D";
}

/// A name that is neither godot_voxel's nor Godot's can only be a variable of the node's script.
bool stays_on_node(const SceneNode& node, std::string_view property) {
    const bool has_script = !node["script"].is(Value::Kind::null);
    return is_node_property(property) || (has_script && !is_voxel_property(node.type, property));
}

class ScenePorter {
public:
    explicit ScenePorter(Porting& porting) : porting_(porting), resources_(porting) {}

    Result<PortedFiles> convert() {
        KARST_TRY(check_paths());
        for (const SceneNode& node : porting_.tree().nodes()) {
            const Section* const section = porting_.section_of(node);
            if (section != nullptr && is_voxel_type(node.type)) {
                KARST_TRY(convert_node(node, *section));
                ++files_.nodes;
            }
        }
        redirect_external_resources(porting_);
        resources_.remove_unused();
        warn_of_lost_signals();
        update_heading();
        files_.scene = porting_.text().text();
        warn_of_other_files(porting_, files_.scene);
        porting_.importer().warn_of_stray_text();
        return std::move(files_);
    }

private:
    /// A merge can leave two sections for one node, and only the later would be converted.
    [[nodiscard]] Result<> check_paths() const {
        std::set<const Section*> last_of_a_node;
        for (const SceneNode& node : porting_.tree().nodes()) {
            last_of_a_node.insert(porting_.section_of(node));
        }
        for (const Section& section : porting_.file().sections) {
            if (section.tag == "node" && is_voxel_type(section.attributes["type"].text) &&
                !last_of_a_node.contains(&section)) {
                return fail(to_text(porting_.file().path), ": node ",
                            quote(section.attributes["name"].text),
                            ": another node has the same path; rename or remove one of them");
            }
        }
        return {};
    }

    /// Whether this scene says anything about a terrain's world or settings. If not, a terrain
    /// from an instanced scene is left to the conversion of that scene.
    [[nodiscard]] bool shapes_terrain(const SceneNode& terrain) const {
        const Section* const section = porting_.section_of(terrain);
        if (section == nullptr) {
            return false;
        }
        const std::vector<std::string>& keys = section->properties.keys;
        const std::vector<SceneNode>& nodes = porting_.tree().nodes();
        const auto is_setting = [&](const std::string& key) {
            return !stays_on_node(terrain, key);
        };
        const auto is_its_instancer = [&](const SceneNode& node) {
            return node.type == "VoxelInstancer" && node.parent_path() == terrain.path &&
                   porting_.section_of(node) != nullptr;
        };
        return section->attributes.has("type") ||
               std::any_of(keys.begin(), keys.end(), is_setting) ||
               std::any_of(nodes.begin(), nodes.end(), is_its_instancer);
    }

    /// The section either makes the node, or changes one that an instanced scene has made.
    Result<> convert_node(const SceneNode& node, const Section& section) {
        if (is_voxel_terrain(&node) && !shapes_terrain(node)) {
            return {};
        }
        const std::string stem = is_voxel_terrain(&node)
                                     ? concat(to_text(porting_.target().stem()), '.',
                                              world_names_.claim(plain_name(node.name)))
                                     : "";
        Conversion conversion(porting_.importer(), stem + ".files", Destination::addon);
        const NodeToPort source{porting_, resources_, conversion, node, conversion.object_of(node)};
        KARST_ASSIGN(const NewProperties properties, properties_of(source, stem + ".json"));
        rewrite(node, section, properties);
        for (const std::string& key : source.object.keys()) {
            if (stays_on_node(node, key)) {
                source.object.skip({key});
            }
        }
        if (const std::string omissions = conversion.list_omissions(); !omissions.empty()) {
            source.warn("not carried over: " + omissions);
        }
        if (!section.properties["script"].is(Value::Kind::null)) {
            advise_on_attached_script(source);
        }
        return {};
    }

    Result<NewProperties> properties_of(const NodeToPort& source, const std::string& world_name) {
        const SceneNode& node = source.node;
        if (is_voxel_terrain(&node)) {
            KARST_ASSIGN(ImportedScene world,
                         convert_terrain(source.conversion, porting_.tree(), node, source.object,
                                         porting_.place_of(node)));
            NewProperties properties = port_terrain(source, world, world_name);
            world.layers.clear();  // They would outlive what they point to.
            files_.worlds.push_back(
                {porting_.target().parent_path() / from_text(world_name), std::move(world)});
            return properties;
        }
        if (node.type == "VoxelViewer") {
            return port_viewer(source);
        }
        if (node.type == "VoxelModifierSphere" || node.type == "VoxelModifierMesh") {
            return port_modifier(source);
        }
        const SceneNode* const parent = porting_.tree().find(node.parent_path());
        if (node.type != "VoxelInstancer") {
            source.warn(concat("Karst has no ", printable(node.type), ", so it is now a plain ",
                               engine_class_of(node)));
        } else if (is_voxel_terrain(parent) && shapes_terrain(*parent)) {
            source.object.skip({"library", "up_mode"});  // They are the terrain's foliage now.
        } else {
            source.warn(
                "its terrain is not set up in this scene, so it is now a plain Node3D; "
                "move it to the terrain's own scene, and convert that");
        }
        return NewProperties();
    }

    /// Godot sets properties in their order, so those of a script must come after the script.
    void rewrite(const SceneNode& node, const Section& section, const NewProperties& properties) {
        TextSection& text = porting_.edited(section);
        const bool needs_script =
            !addon_script_for(node).empty() && node["script"].is(Value::Kind::null) &&
            (section.attributes.has("type") || section.properties.has("script"));
        for (TextEntry& entry : text.properties) {
            entry.is_removed =
                !stays_on_node(node, entry.name) || (needs_script && entry.name == "script");
        }
        if (section.attributes.has("type")) {
            text.set_attribute("type", godot_string(engine_class_of(node)));
        }
        if (needs_script) {
            porting_.text().append(text, "script", resources_.addon_script(addon_script_for(node)));
        }
        for (const NewProperty& property : properties) {
            porting_.text().append(text, property.name, property.value);
        }
    }

    /// A node has one script. So it is the addon's node only if its own script extends that class.
    void advise_on_attached_script(const NodeToPort& source) {
        const SceneNode& node = source.node;
        const Result<Resource> script =
            porting_.project().dereference(porting_.file(), node["script"]);
        if (!script) {
            return;
        }
        const bool is_built_in = script->section != nullptr;
        const std::string code =
            is_built_in ? (*script)["script/source"].text : read_file(script->path).value_or("");
        const std::string base = scan_script(code, extension_of(script->path) == ".cs").base;
        const std::string_view wanted =
            addon_script_for(node).empty() ? engine_class_of(node) : *counterpart_of(node.type);
        if (base != wanted) {
            source.warn(concat("it keeps its ",
                               is_built_in
                                   ? "built-in script"
                                   : "script " + quote(porting_.resource_path(script->path)),
                               "; make that extend ", wanted, base.empty() ? "" : " in place of ",
                               printable(base), " before you open the scene"));
        }
    }

    void warn_of_lost_signals() {
        constexpr std::array<std::string_view, 4> lost{"block_loaded", "block_unloaded",
                                                       "mesh_block_entered", "mesh_block_exited"};
        for (const Section& section : porting_.file().sections) {
            const std::string& signal = section.attributes["signal"].text;
            const SceneNode* const sender = porting_.tree().find(section.attributes["from"].text);
            if (section.tag == "connection" && is_voxel_terrain(sender) &&
                std::find(lost.begin(), lost.end(), signal) != lost.end()) {
                porting_.warn(porting_.place_of(*sender),
                              concat("KarstTerrain has no signal ", quote(signal),
                                     "; remove its connection to ",
                                     quote(section.attributes["method"].text)));
            }
        }
    }

    void update_heading() {
        const Section& old = porting_.file().sections.front();
        TextSection& heading = porting_.edited(old);
        // Two scenes must not share an id. Godot gives the new one its own when it is saved.
        heading.remove_attribute("uid");
        if (old.attributes.has("load_steps")) {
            const auto is_loaded = [](const TextSection& section) {
                return !section.is_removed && section.tag.ends_with("_resource");
            };
            const std::vector<TextSection>& kept = porting_.text().sections();
            const std::list<TextSection>& added = porting_.text().added();
            heading.set_attribute("load_steps",
                                  concat(1 + std::count_if(kept.begin(), kept.end(), is_loaded) +
                                         std::count_if(added.begin(), added.end(), is_loaded)));
        }
    }

    Porting& porting_;
    PortedResources resources_;
    graph::UniqueNames world_names_;
    PortedFiles files_;
};

}  // namespace

Result<PortedFiles> port_scene(const fs::path& scene, const fs::path& target,
                               std::vector<std::string>& warnings) {
    if (!SceneAddress::of(scene).node.empty()) {
        return fail(to_text(scene), ": all terrains of a scene are converted; name none");
    }
    if (extension_of(target) != ".tscn") {
        return fail(to_text(target), ": a scene is written as text; end the name in .tscn");
    }
    std::error_code ignored;
    if (identity_of(scene) == identity_of(target) || fs::equivalent(scene, target, ignored)) {
        return fail(to_text(target), ": it would replace its own source; give another name");
    }
    Porting porting(target, warnings);
    KARST_TRY(porting.open(scene));
    if (!needs_converting(porting.project(), scene)) {
        return fail(to_text(scene), ": nothing in the scene is godot_voxel's; use it as it is");
    }
    KARST_ASSIGN(PortedFiles files, ScenePorter(porting).convert());
    if (porting.project().has_opened(target)) {
        return fail(to_text(target), ": it would replace a scene that ", to_text(scene),
                    " uses; give another name");
    }
    return files;
}

}  // namespace karst::formats::godot
