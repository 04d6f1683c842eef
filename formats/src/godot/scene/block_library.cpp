#include "formats/src/godot/scene/block_library.hpp"

#include "formats/src/godot/scene/block_models.hpp"

namespace karst::formats::godot {
namespace {

using graph::JsonObject;

constexpr std::size_t max_block_id = 65535;

struct Entry {
    std::string name;
    Object* model = nullptr;  ///< Null for an empty place.
};

using Entries = std::map<std::size_t, Entry>;

std::string name_of(Object* model) {
    if (model == nullptr) {
        return {};
    }
    return model->text(model->has("voxel_name") ? "voxel_name" : "resource_name");
}

Entries listed_models(Conversion& conversion, Object& library) {
    Entries entries;
    for (const Value& item : library.take("models").items) {
        Object* const model = conversion.follow(library, "models", item);
        entries[entries.size()] = {name_of(model), model};
    }
    // Before godot_voxel 1.1, each was a property.
    constexpr std::string_view prefix = "voxels/";
    library.skip({"voxel_count"});
    for (const std::string& key : library.keys()) {
        const double id =
            key.starts_with(prefix) ? parse_number(key.substr(prefix.size())).value_or(-1) : -1;
        if (id >= 0 && id <= max_block_id) {
            Object* const model = conversion.follow(library, key);
            entries[static_cast<std::size_t>(id)] = {name_of(model), model};
        }
    }
    return entries;
}

/// By names such as "log[axis=1]". The type's own name stands for its base model.
void add_models_of_type(Conversion& conversion, Object& type,
                        std::map<std::string, Object*>& models) {
    const std::string name = type.has("unique_name") ? type.text("unique_name") : "unnamed";
    models[name] = conversion.follow(type, "base_model");
    for (const Value& pair : type.take("_variant_models_data").items) {
        if (pair.items.size() != 2) {
            continue;
        }
        std::string variant;
        const std::vector<Value>& key = pair.items[0].items;
        for (std::size_t i = 0; i + 1 < key.size(); i += 2) {
            variant += concat(i > 0 ? "," : "", key[i].text, '=', key[i + 1].as_name());
        }
        models[concat(name, '[', variant, ']')] =
            conversion.follow(type, "_variant_models_data", pair.items[1]);
    }
}

/// A VoxelBlockyTypeLibrary lists the name behind each id.
Entries typed_models(Conversion& conversion, Object& library) {
    std::map<std::string, Object*> models;
    std::vector<std::string> names;
    for (const Value& item : library.take("types").items) {
        if (Object* const type = conversion.follow(library, "types", item)) {
            add_models_of_type(conversion, *type, models);
            names.push_back(type->has("unique_name") ? type->text("unique_name") : "unnamed");
        }
    }
    if (const std::vector<Value>& listed = library.take("_id_map_data").items; !listed.empty()) {
        names.clear();
        for (const Value& name : listed) {
            names.push_back(name.text);
        }
    }
    Entries entries;
    for (const std::string& name : names) {
        const std::string known = models.contains(name) ? name : name.substr(0, name.find('['));
        entries[entries.size()] = {name, models[known]};
    }
    return entries;
}

/// A block's name is also a constant in the world's graph, where it must not hide a coordinate.
graph::UniqueNames names_for_blocks() {
    graph::UniqueNames names;
    for (const char* const taken : {"air", "x", "y", "z", "position"}) {
        std::ignore = names.claim(taken);
    }
    return names;
}

glm::dvec4 cube_color(const std::vector<Value>& palette, bool uses_palette, std::size_t index) {
    if (!uses_palette) {
        return glm::dvec4(index >> 6U, index >> 4U & 3U, index >> 2U & 3U, index & 3U) / 3.0;
    }
    if (index >= palette.size() || !(std::abs(palette[index].number) < 0x1p32)) {
        return index == 1 ? glm::dvec4(1) : glm::dvec4(0, 0, 0, 1);  // The palette's defaults.
    }
    const auto bits = static_cast<std::uint32_t>(static_cast<std::int64_t>(palette[index].number));
    return glm::dvec4(bits >> 24U, bits >> 16U & 255U, bits >> 8U & 255U, bits & 255U) / 255.0;
}

}  // namespace

Result<std::optional<JsonObject>> convert_blocky_mesher(Conversion& conversion,
                                                        Materials& materials, Object& mesher,
                                                        Object& terrain) {
    Object* const library = conversion.follow(mesher, "library");
    if (library == nullptr) {
        return std::nullopt;
    }
    const ModelSurroundings surroundings{
        conversion.follow(terrain, terrain.has("material") ? "material" : "material_override"),
        conversion.follow(terrain, "material/0"), library->whole("atlas_size", 16, 1, 65536)};
    library->skip({"bake_tangents"});
    const Entries entries = library->type() == "VoxelBlockyTypeLibrary"
                                ? typed_models(conversion, *library)
                                : listed_models(conversion, *library);
    graph::UniqueNames names = names_for_blocks();
    JsonObject blocks;
    for (const auto& [id, entry] : entries) {
        const std::string name =
            names.claim(entry.name.empty() ? concat("block_", id) : entry.name);
        JsonObject block = empty_block();
        if (entry.model != nullptr) {
            KARST_ASSIGN(block,
                         convert_model(conversion, materials, *entry.model, name, surroundings));
        }
        if (id == 0 && block.front().key == "texture") {
            conversion.leave_out(library->type(), "model 0 (in Karst, type 0 is always air)");
        }
        if (id > max_block_id) {
            conversion.leave_out(library->type(), concat("the models after ", max_block_id));
        } else if (id > 0) {
            block.insert(block.begin(), {"id", {static_cast<double>(id)}});
            blocks.push_back({name, {std::move(block)}});
        }
    }
    return blocks;
}

JsonObject convert_cubes_mesher(Conversion& conversion, Object& mesher) {
    const bool uses_palette = mesher.number("color_mode", 0) != 0;
    Object* const palette = conversion.follow(mesher, "palette");
    const std::vector<Value> none;
    const std::vector<Value>& colors = palette != nullptr ? palette->take("data").items : none;
    JsonObject blocks;
    for (std::size_t id = 1; id < 256; ++id) {
        const Color color = to_bytes(cube_color(colors, uses_palette, id));
        JsonObject block = empty_block();
        if (color.alpha > 0) {
            block = {{"texture", graph::to_json(color)},
                     {"opacity", {color.alpha < 255 ? "transparent" : "opaque"}}};
        }
        block.insert(block.begin(), {"id", {static_cast<double>(id)}});
        blocks.push_back({concat("color_", id), {std::move(block)}});
    }
    return blocks;
}

}  // namespace karst::formats::godot
