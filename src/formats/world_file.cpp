#include "karst/formats/world_file.hpp"

#include <charconv>
#include <cmath>

#include "core/fail.hpp"
#include "formats/files.hpp"
#include "formats/graph_files.hpp"
#include "streaming/lod_rule.hpp"

namespace karst {
namespace {

using graph::Json;

template <class T>
Result<> read_optional(const Json& json, std::string_view key, std::optional<T>& target) {
    return json.find(key) != nullptr ? json.read(key, target.emplace()) : Result<>{};
}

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
    KARST_TRY(read_optional(json, "viewer", world.view.viewer));
    KARST_TRY(read_optional(json, "look", world.view.look));
    KARST_TRY(read_optional(json, "water", world.view.water));
    KARST_TRY(json.read("view_distance", world.view.view_distance));
    return streaming::check({world.view.viewer.value_or(Vec3d(0)), world.view.view_distance},
                            world.lod);
}

/// From sRGB, as colour pickers give it, to linear.
Result<Vec3> parse_color(std::string_view text) {
    unsigned bits = 0;
    const char* const end = text.data() + text.size();
    if (text.size() != 7 || text[0] != '#' ||
        std::from_chars(text.data() + 1, end, bits, 16).ptr != end) {
        return fail("\"color\" is ", quote(text), "; write six hex digits, as in \"#5a7d32\"");
    }
    const auto linear = [](unsigned byte) {
        const double level = (byte & 255U) / 255.0;
        return level <= 0.04045 ? level / 12.92 : std::pow((level + 0.055) / 1.055, 2.4);
    };
    return Vec3(linear(bits >> 16U), linear(bits >> 8U), linear(bits));
}

Result<> add_material(const Json& json, Palette& palette) {
    Material material{.color =
                          palette.color_of(static_cast<std::uint8_t>(palette.materials.size()))};
    KARST_TRY(json.check_keys({"name", "color"}));
    KARST_TRY(json.read("name", material.name));
    std::optional<std::string> color;
    KARST_TRY(read_optional(json, "color", color));
    if (color) {
        KARST_ASSIGN(material.color, parse_color(*color));
    }
    palette.materials.push_back(std::move(material));
    return {};
}

Result<> read_materials(const Json& json, World& world) {
    const auto* const list = json.as<graph::JsonArray>();
    if (list == nullptr || list->size() > 256) {
        return fail("found ", json.describe(), "; write a list of up to 256 materials, such as ",
                    R"([{"name": "grass", "color": "#5a7d32"}])");
    }
    for (const Json& item : *list) {
        KARST_TRY(within(concat("material ", world.palette.materials.size()),
                         add_material(item, world.palette)));
    }
    return {};
}

Result<> read_sections(const Json& json, World& world) {
    struct Section {
        std::string_view name;
        Result<> (*read)(const Json&, World&);
    };
    constexpr std::array<Section, 3> sections{
        {{"lod", read_lod}, {"view", read_view}, {"materials", read_materials}}};
    std::vector<std::string_view> keys = names_of(sections);
    keys.insert(keys.end(), {"karst", "generator"});
    KARST_TRY(json.check_keys(keys));
    for (const Section& section : sections) {
        if (const Json* const member = json.find(section.name)) {
            KARST_TRY(within(quote(section.name), section.read(*member, world)));
        }
    }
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
    KARST_TRY(within(name, read_sections(json, world)));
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
