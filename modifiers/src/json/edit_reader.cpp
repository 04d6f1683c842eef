#include "core/src/base64.hpp"
#include "core/src/fail.hpp"
#include "modifiers/src/json/edit_format.hpp"

namespace karst::modifiers {
namespace {

using graph::Json;

Result<Edit> read_brush(const Json& json, std::size_t shape, BrushMode usual_mode,
                        const ShapeSources& sources) {
    Brush brush;
    KARST_TRY(read_shape(json, shape,
                         {"op", "karst", "mode", "strength", "falloff", "smoothness", "material",
                          "type", "color", "normal", "amount"},
                         sources, brush.shape, brush.transform));
    KARST_ASSIGN(const std::size_t mode,
                 read_choice(json, "mode", mode_names, static_cast<std::size_t>(usual_mode)));
    brush.mode = static_cast<BrushMode>(mode);
    KARST_TRY(json.read("strength", brush.strength));
    KARST_TRY(json.read("falloff", brush.falloff));
    KARST_TRY(json.read("smoothness", brush.smoothness));
    KARST_TRY(json.read("material", brush.material));
    KARST_TRY(json.read("type", brush.type));
    KARST_TRY(json.read("color", brush.color));
    KARST_TRY(json.read("normal", brush.normal));
    KARST_TRY(json.read("amount", brush.amount));
    return brush;
}

Result<> read_blend(const Json& json, MaterialBlend& blend) {
    const auto* const list = json.as<graph::JsonArray>();
    if (list == nullptr || list->size() != 8) {
        return fail("found ", json.describe(), "; write four indices and then four weights");
    }
    for (std::size_t slot = 0; slot < 4; ++slot) {
        KARST_TRY((*list)[slot].read(blend.indices[slot]));
        KARST_TRY((*list)[4 + slot].read(blend.weights[slot]));
    }
    return {};
}

Result<Edit> read_set(const Json& json) {
    KARST_TRY(json.check_keys(
        {"op", "karst", "position", "sdf", "type", "material", "materials", "color", "data"}));
    SetVoxel set;
    std::optional<std::uint8_t> material;
    KARST_TRY(json.require("position", set.position));
    KARST_TRY(json.read("sdf", set.sdf));
    KARST_TRY(json.read("type", set.type));
    KARST_TRY(json.read("material", material));
    KARST_TRY(json.read("color", set.color));
    KARST_TRY(json.read("data", set.data));
    if (const Json* const blend = json.find("materials")) {
        KARST_TRY(within("\"materials\"", read_blend(*blend, set.materials.emplace())));
    } else if (material) {
        set.materials = MaterialBlend::only(*material);
    }
    return set;
}

Result<Edit> read_paste(const Json& json) {
    KARST_TRY(json.check_keys({"op", "karst", "position", "voxels"}));
    Paste paste;
    KARST_TRY(json.require("position", paste.position));
    const Json* const voxels = json.find("voxels");
    KARST_TRY(within("\"voxels\"", read_voxels(voxels != nullptr ? *voxels : Json{}, paste)));
    return paste;
}

Result<Edit> read_freeze(const Json& json) {
    KARST_TRY(json.check_keys({"op", "karst", "min", "max"}));
    Freeze freeze;
    KARST_TRY(json.require("min", freeze.box.min));
    KARST_TRY(json.require("max", freeze.box.max));
    return freeze;
}

Result<Edit> read_attach(const Json& json) {
    KARST_TRY(json.check_keys({"op", "karst", "position", "base64"}));
    Attach attach;
    KARST_TRY(json.require("position", attach.position));
    KARST_TRY(json.require("base64", attach.bytes));
    std::optional<std::string> bytes = decode_base64(attach.bytes);
    if (!bytes) {
        return fail("\"base64\" has other letters than base64 does; encode it again");
    }
    attach.bytes = std::move(*bytes);
    return attach;
}

Result<Edit> read_instance(const Json& json) {
    KARST_TRY(json.check_keys({"op", "karst", "id", "home", "removed", "scale", "data"}));
    ChangeInstance change;
    std::string id;
    std::optional<Vec3d> scale;
    std::optional<std::vector<float>> data;
    KARST_TRY(json.require("id", id));
    KARST_TRY(json.require("home", change.home));
    KARST_TRY(json.read("scale", scale));
    KARST_TRY(json.read("data", data));
    change.removed = !scale && !data;
    KARST_TRY(json.read("removed", change.removed));
    const auto [end, error] = std::from_chars(id.data(), id.data() + id.size(), change.id);
    if (error != std::errc() || end != id.data() + id.size()) {
        return fail("\"id\" is ", quote(id), "; write the digits that karst scatter prints");
    }
    if (data && data->size() != 4) {
        return fail("\"data\" has ", data->size(), " numbers; write four");
    }
    if (data) {
        std::copy(data->begin(), data->end(), change.data.emplace().begin());
    }
    change.scale = scale;
    return change;
}

/// A graph that is a brush or a modifier mostly works out the result itself.
BrushMode usual_mode_of(std::size_t shape) {
    return shape_names[shape] == "graph" ? BrushMode::replace : BrushMode::add;
}

Result<std::size_t> require_choice(const Json& json, std::string_view key,
                                   std::span<const std::string_view> names) {
    if (json.find(key) == nullptr) {
        return fail("found ", json.describe(), " without ", quote(key), "; write one such as {",
                    quote(key), R"(: "sphere", "center": [0, 0, 0], "radius": 8})");
    }
    return read_choice(json, key, names, 0);
}

}  // namespace

Result<std::size_t> read_choice(const Json& json, std::string_view key,
                                std::span<const std::string_view> names, std::size_t fallback) {
    std::string name(names[fallback]);
    KARST_TRY(json.read(key, name));
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (same_name(names[i], name)) {
            return i;
        }
    }
    return fail(quote(key), " is ", quote(name), "; ", suggest(name, names));
}

Result<Edit> read_edit(const Json& json, const ShapeSources& sources,
                       std::vector<std::string_view> other_ops) {
    if (json.find("karst") != nullptr) {
        KARST_TRY(graph::check_version(json));
    }
    // The ops are the shapes, then modes that stand for a sphere in that mode, then the rest.
    constexpr auto first_mode = static_cast<std::size_t>(BrushMode::paint);
    std::vector<std::string_view> ops(shape_names.begin(), shape_names.end());
    ops.insert(ops.end(), mode_names.begin() + first_mode, mode_names.end());
    const std::size_t brush_count = ops.size();
    constexpr std::array readers{read_set, read_paste, read_freeze, read_attach, read_instance};
    ops.insert(ops.end(), {"set", "paste", "freeze", "attach", "instance"});
    ops.insert(ops.end(), other_ops.begin(), other_ops.end());

    KARST_ASSIGN(const std::size_t op, require_choice(json, "op", ops));
    if (op < shape_names.size()) {
        return read_brush(json, op, usual_mode_of(op), sources);
    }
    if (op < brush_count) {
        return read_brush(json, 0, static_cast<BrushMode>(first_mode + op - shape_names.size()),
                          sources);
    }
    return readers.at(op - brush_count)(json);
}

Result<Modifier> read_modifier(const Json& json, const ShapeSources& sources) {
    Modifier modifier;
    KARST_ASSIGN(const std::size_t shape, require_choice(json, "shape", shape_names));
    KARST_TRY(read_shape(json, shape,
                         {"shape", "mode", "smoothness", "material", "type", "priority"}, sources,
                         modifier.shape, modifier.transform));
    KARST_ASSIGN(const std::size_t mode,
                 read_choice(json, "mode", std::span(mode_names).first(4),
                             static_cast<std::size_t>(usual_mode_of(shape))));
    modifier.mode = static_cast<ModifierMode>(mode);
    KARST_TRY(json.read("smoothness", modifier.smoothness));
    KARST_TRY(json.read("material", modifier.material));
    KARST_TRY(json.read("type", modifier.type));
    KARST_TRY(json.read("priority", modifier.priority));
    return modifier;
}

}  // namespace karst::modifiers

namespace karst {

Result<Edit> edit_from_json(std::string_view text, const ShapeLibrary& shapes) {
    return public_call([&]() -> Result<Edit> {
        KARST_ASSIGN(const graph::Json json, graph::parse_json(text));
        return modifiers::read_edit(json, {.library = &shapes});
    });
}

Result<Modifier> modifier_from_json(std::string_view text, const ShapeLibrary& shapes) {
    return public_call([&]() -> Result<Modifier> {
        KARST_ASSIGN(const graph::Json json, graph::parse_json(text));
        return modifiers::read_modifier(json, {.library = &shapes});
    });
}

}  // namespace karst
