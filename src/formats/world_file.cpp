#include "karst/formats/world_file.hpp"

#include "core/fail.hpp"
#include "formats/files.hpp"
#include "formats/graph_files.hpp"
#include "formats/shape_files.hpp"
#include "modifiers/modifier_stack.hpp"
#include "streaming/lod_rule.hpp"

namespace karst {
namespace {

using formats::ShapeFiles;
using graph::Json;

Result<> read_lod(const Json& json, World& world) {
    KARST_TRY(json.check_keys({"chunk_size", "lod_count", "lod_distance", "hysteresis"}));
    KARST_TRY(json.read("chunk_size", world.lod.chunk_size));
    KARST_TRY(json.read("lod_count", world.lod.lod_count));
    KARST_TRY(json.read("lod_distance", world.lod.lod_distance));
    KARST_TRY(json.read("hysteresis", world.lod.hysteresis));
    return streaming::check(world.lod);
}

Result<> read_view(const Json& json, World& world) {
    KARST_TRY(json.check_keys({"viewer", "look", "view_distance", "water"}));
    KARST_TRY(json.read("viewer", world.view.viewer));
    KARST_TRY(json.read("look", world.view.look));
    KARST_TRY(json.read("water", world.view.water));
    KARST_TRY(json.read("view_distance", world.view.view_distance));
    return streaming::check({world.view.viewer.value_or(Vec3d(0)), world.view.view_distance},
                            world.lod);
}

Result<> add_material(const Json& json, World& world) {
    const auto index = static_cast<std::uint8_t>(world.palette.materials.size());
    Material material{.color = world.palette.color_of(index)};
    std::optional<Color> color;
    bool diggable = true;
    KARST_TRY(json.check_keys({"name", "color", "diggable"}));
    KARST_TRY(json.read("name", material.name));
    KARST_TRY(json.read("color", color));
    KARST_TRY(json.read("diggable", diggable));
    material.color = color ? to_linear(*color) : material.color;
    world.palette.materials.push_back(std::move(material));
    world.undiggable.materials[index] = !diggable;
    return {};
}

Result<> read_materials(const Json& json, World& world) {
    const auto* const list = json.as<graph::JsonArray>();
    if (list == nullptr || list->size() > 256) {
        return fail("found ", json.describe(), "; write a list of up to 256 materials, such as ",
                    R"([{"name": "grass", "color": "#5a7d32"}])");
    }
    for (const Json& item : *list) {
        KARST_TRY(
            within(concat("material ", world.palette.materials.size()), add_material(item, world)));
    }
    return {};
}

Result<> read_modifiers(const Json& json, ShapeFiles& files, World& world) {
    const auto* const list = json.as<graph::JsonArray>();
    if (list == nullptr) {
        return fail("found ", json.describe(), "; write a list such as ",
                    R"([{"shape": "sphere", "center": [0, 0, 0], "radius": 8}])");
    }
    const auto add = [&](const Json& item) -> Result<> {
        KARST_ASSIGN(Modifier modifier, modifiers::read_modifier(item, files.sources()));
        KARST_TRY(modifiers::PlacedModifier::create({}, modifier, SimdLevel::scalar));
        world.modifiers.push_back(std::move(modifier));
        return {};
    };
    for (const Json& item : *list) {
        KARST_TRY(within(concat("modifier ", world.modifiers.size() + 1), add(item)));
    }
    return {};
}

Result<> read_sections(const Json& json, ShapeFiles& files, World& world) {
    const auto section = [&](std::string_view name, const auto& read) {
        const Json* const member = json.find(name);
        return member != nullptr ? within(quote(name), read(*member, world)) : Result<>();
    };
    KARST_TRY(json.check_keys({"generator", "karst", "lod", "view", "materials", "modifiers"}));
    KARST_TRY(section("lod", read_lod));
    KARST_TRY(section("view", read_view));
    KARST_TRY(section("materials", read_materials));
    KARST_TRY(section(
        "modifiers", [&](const Json& list, World& to) { return read_modifiers(list, files, to); }));
    if (json.find("generator") == nullptr) {
        return fail("it has neither \"nodes\" nor a \"generator\"; add one");
    }
    return {};
}

}  // namespace

Result<World> load_world(const std::filesystem::path& path) {
    World world;
    formats::GraphLoader loader(world.warnings);
    if (formats::is_godot_file(path)) {
        KARST_ASSIGN(world.graph, loader.load(path));
        return world;
    }
    KARST_ASSIGN(const Json json, formats::read_karst_file(path));
    if (json.find("nodes") != nullptr) {
        KARST_ASSIGN(world.graph, loader.read(json, path));
        return world;
    }
    const std::string name = formats::to_text(path);
    ShapeFiles files(path.parent_path(), world.warnings);
    KARST_TRY(within(name, read_sections(json, files, world)));
    const Json& generator = *json.find("generator");
    if (const auto* const file = generator.as<std::string>()) {
        KARST_ASSIGN(world.graph,
                     within(name + ": \"generator\"",
                            loader.load(formats::resolve_path(path.parent_path(), *file))));
    } else {
        KARST_ASSIGN(world.graph, loader.read(generator, path));
    }
    return world;
}

}  // namespace karst
