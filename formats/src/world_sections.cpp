#include "formats/src/world_sections.hpp"

#include <glm/geometric.hpp>

#include "core/src/fail.hpp"
#include "formats/src/blocks/block_files.hpp"
#include "formats/src/files.hpp"
#include "formats/src/graph_files.hpp"
#include "formats/src/placement.hpp"
#include "formats/src/shape_files.hpp"
#include "modifiers/src/modifier_stack.hpp"
#include "streaming/src/lod_rule.hpp"
#include "world/src/units.hpp"

namespace karst::formats {
namespace {

using graph::Json;

/// Whether the world's graph itself asks for doubles.
bool declares_doubles(const Json& document, const World& world) {
    const Json* const generator = document.find("generator");
    if (generator == nullptr) {
        return false;
    }
    const auto* const file = generator->as<std::string>();
    const Result<Json> graph = file != nullptr
                                   ? read_karst_file(world.files, resolve_path(world.folder, *file))
                                   : *generator;
    const Json* const precision = graph ? graph->find("precision") : nullptr;
    const auto* const name = precision != nullptr ? precision->as<std::string>() : nullptr;
    return name != nullptr && same_name(*name, "double");
}

/// Runs a check that depends on how far the world reaches. Any function of its graph may ask for
/// doubles, so what some world could reach passes here, and the terrain checks it again.
template <class Check>
Result<> check_reach(const Json& document, const World& world, const Check& check) {
    Result<> with_doubles = check(Precision::doubles);
    if (with_doubles || declares_doubles(document, world)) {
        return with_doubles;
    }
    return check(Precision::floats);
}

Result<> read_lod(const Json& json, World& world) {
    KARST_TRY(
        json.check_keys({"chunk_size", "lod_count", "lod_distance", "hysteresis", "finest_lod"}));
    KARST_TRY(json.read("chunk_size", world.lod.chunk_size));
    KARST_TRY(json.read("lod_count", world.lod.lod_count));
    KARST_TRY(json.read("lod_distance", world.lod.lod_distance));
    KARST_TRY(json.read("hysteresis", world.lod.hysteresis));
    KARST_TRY(json.read("finest_lod", world.lod.finest_lod));
    return streaming::check(world.lod);
}

Result<> read_bounds(const Json& json, World& world) {
    KARST_TRY(json.check_keys({"min", "max"}));
    Box& bounds = world.bounds.emplace();
    KARST_TRY(json.require("min", bounds.min));
    KARST_TRY(json.require("max", bounds.max));
    return world::check({.bounds = bounds});
}

Result<> read_view(const Json& json, const Json& document, World& world) {
    KARST_TRY(json.check_keys({"viewer", "look", "view_distance", "water", "tiles"}));
    KARST_TRY(json.read("tiles", world.view.is_tiles));
    KARST_TRY(json.read("viewer", world.view.viewer));
    KARST_TRY(json.read("look", world.view.look));
    KARST_TRY(json.read("water", world.view.water));
    KARST_TRY(json.read("view_distance", world.view.view_distance));
    const Viewer viewer{world.view.viewer.value_or(Vec3d(0)), world.view.view_distance};
    return check_reach(document, world, [&](Precision precision) {
        return streaming::check(viewer, world.lod, precision);
    });
}

Result<> add_material(const Json& json, World& world) {
    const auto index = static_cast<std::uint8_t>(world.palette.materials.size());
    Material material{.color = world.palette.color_of(index)};
    std::optional<Color> color;
    bool diggable = true;
    KARST_TRY(json.check_keys({"name", "color", "diggable", "opacity"}));
    KARST_TRY(json.read("name", material.name));
    KARST_TRY(json.read("color", color));
    KARST_TRY(json.read("diggable", diggable));
    double opacity = 1;
    KARST_TRY(json.read("opacity", opacity));
    if (!(opacity >= 0 && opacity <= 1)) {
        return fail(R"("opacity" is )", opacity, "; use 0 for clear to 1 for opaque");
    }
    material.opacity = static_cast<float>(opacity);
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

Result<> read_modifiers(const Json& json, const Json& document, ShapeFiles& files, World& world) {
    const auto* const list = json.as<graph::JsonArray>();
    if (list == nullptr) {
        return fail("found ", json.describe(), "; write a list such as ",
                    R"([{"shape": "sphere", "center": [0, 0, 0], "radius": 8}])");
    }
    const auto add = [&](const Json& item) -> Result<> {
        KARST_ASSIGN(Modifier modifier, modifiers::read_modifier(item, files.sources()));
        KARST_TRY(check_reach(document, world, [&](Precision precision) -> Result<> {
            KARST_TRY(
                modifiers::PlacedModifier::create({}, modifier, SimdLevel::scalar, precision));
            return {};
        }));
        world.modifiers.push_back(std::move(modifier));
        return {};
    };
    for (const Json& item : *list) {
        KARST_TRY(within(concat("modifier ", world.modifiers.size() + 1), add(item)));
    }
    return {};
}

Result<> read_placement(const Json& json, World& world) {
    KARST_TRY(json.check_keys({"position", "rotation", "scale", "basis"}));
    KARST_ASSIGN(world.transform, modifiers::read_transform(json));
    if (!is_sound_placement(world.transform)) {
        return fail("it flattens the world, or is not finite; give it a scale other than 0");
    }
    return {};
}

Result<> read_save(const Json& json, World& world) {
    std::string path;
    KARST_TRY(json.read(path));
    world.save = resolve_path(world.folder, path);
    return {};
}

}  // namespace

Result<> read_sections(const Json& json, World& world) {
    const auto section = [&](std::string_view name, const auto& read) {
        const Json* const member = json.find(name);
        return member != nullptr ? within(quote(name), read(*member, world)) : Result<>();
    };
    ShapeFiles files(world.files, world.folder, world.warnings);
    KARST_TRY(
        json.check_keys({"generator", "passes", "karst", "seed", "blocks", "merge_faces", "lod",
                         "view", "materials", "modifiers", "bounds", "transform", "save"}));
    KARST_TRY(json.read("seed", world.environment.seed));
    KARST_TRY(json.read("merge_faces", world.blocks.merge_faces));
    KARST_TRY(section("blocks", [](const Json& blocks, World& to) {
        return read_blocks(blocks, to.folder, to);
    }));
    KARST_TRY(section("lod", read_lod));
    KARST_TRY(section("bounds", read_bounds));
    KARST_TRY(section("transform", read_placement));
    KARST_TRY(section("save", read_save));
    KARST_TRY(
        section("view", [&](const Json& view, World& to) { return read_view(view, json, to); }));
    KARST_TRY(section("materials", read_materials));
    KARST_TRY(section("modifiers", [&](const Json& list, World& to) {
        return read_modifiers(list, json, files, to);
    }));
    return {};
}

}  // namespace karst::formats
