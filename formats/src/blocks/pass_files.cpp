#include "formats/src/blocks/pass_files.hpp"

#include <glm/common.hpp>

#include "core/src/fail.hpp"
#include "formats/src/blocks/block_files.hpp"
#include "formats/src/blocks/vox.hpp"
#include "formats/src/files.hpp"

namespace karst::formats {
namespace {

namespace fs = std::filesystem;
using graph::Json;
using graph::JsonArray;
using Legend = std::map<std::string, std::uint16_t>;

Result<std::span<const Json>> list_of(const Json* json, std::string_view key,
                                      std::string_view items) {
    const JsonArray* const list = json != nullptr ? json->as<JsonArray>() : nullptr;
    if (list == nullptr || list->empty()) {
        return fail(quote(key), " is missing, empty or not a list; write a list of ", items);
    }
    return std::span(*list);
}

Result<Legend> read_legend(const Json* json, const BlockLibrary* library) {
    if (json == nullptr) {
        return {};
    }
    if (json->as<graph::JsonObject>() == nullptr) {
        return fail("found ", json->describe(), R"(; write an object such as {"#": "log"})");
    }
    Legend legend;
    for (const graph::JsonMember& member : *json->as<graph::JsonObject>()) {
        KARST_ASSIGN(const std::uint16_t id,
                     within(quote(member.key), read_block_id(member.value, library)));
        legend[member.key] = id == 0 ? Structure::air : id;
    }
    return legend;
}

/// Layers go from the bottom up, rows along z, and letters along x. Short rows keep the rest.
Result<Structure> read_layers(const Json& json, const Legend& legend) {
    KARST_ASSIGN(const auto layers, list_of(json.find("layers"), "layers", "lists of rows"));
    std::vector<std::pair<Vec3i, std::uint16_t>> blocks;
    Structure structure{{1, layers.size(), 1}};
    for (int y = 0; y < std::ssize(layers); ++y) {
        KARST_ASSIGN(const auto rows, list_of(&layers[y], concat("layer ", y + 1), "rows of text"));
        for (int z = 0; z < std::ssize(rows); ++z) {
            std::string row;
            const std::string place = concat("layer ", y + 1, ", row ", z + 1);
            KARST_TRY(within(place, rows[z].read(row)));
            structure.size = glm::max(structure.size, Vec3i(row.size(), 0, z + 1));
            for (int x = 0; x < std::ssize(row); ++x) {
                if (const auto found = legend.find(row.substr(x, 1)); found != legend.end()) {
                    blocks.emplace_back(Vec3i(x, y, z), found->second);
                } else if (row[x] != '.' && row[x] != ' ') {
                    return fail(place, ": letter ", x + 1,
                                " is not in the \"legend\"; add it, and use only ASCII");
                }
            }
        }
    }
    const Vec3i size = structure.size;
    if (std::max({size.x, size.y, size.z}) > Structure::max_size) {
        return fail("it is more than ", Structure::max_size, " blocks a side; split it");
    }
    structure.blocks.resize(static_cast<std::size_t>(size.x) * size.y * size.z);
    for (const auto& [at, id] : blocks) {
        structure.blocks[(at.y * size.z + at.z) * size.x + at.x] = id;
    }
    return structure;
}

Result<Structure> load_vox(const FileSource& files, const fs::path& path, const Legend& legend) {
    KARST_ASSIGN(const std::string bytes, files.read(path));
    KARST_ASSIGN(Structure structure, within(to_text(path), read_vox(bytes)));
    std::array<std::uint16_t, 256> ids{};
    for (std::uint16_t index = 1; index <= 255; ++index) {
        const auto found = legend.find(legend.contains(concat(index)) ? concat(index) : "*");
        ids[index] = found != legend.end() ? found->second : index;
    }
    for (std::uint16_t& block : structure.blocks) {
        block = ids[block];
    }
    return structure;
}

Result<Structure> read_structure(const Json& json, const FileSource& files, const fs::path& folder,
                                 const BlockLibrary* library, bool may_name_json) {
    std::string file;
    if (!json.read(file)) {
        KARST_TRY(json.check_keys({"karst", "file", "legend", "layers", "anchor", "weight"}));
        KARST_TRY(json.read("file", file));
    }
    KARST_ASSIGN(const Legend legend,
                 within("\"legend\"", read_legend(json.find("legend"), library)));
    const fs::path path = resolve_path(folder, file);
    Structure structure;
    if (file.empty() || extension_of(path) == ".vox") {
        KARST_ASSIGN(structure,
                     file.empty() ? read_layers(json, legend) : load_vox(files, path, legend));
        structure.anchor = {structure.size.x / 2, 0, structure.size.z / 2};
    } else if (may_name_json) {
        KARST_ASSIGN(const Json document, read_karst_file(files, path));
        KARST_ASSIGN(structure,
                     within(to_text(path),
                            read_structure(document, files, path.parent_path(), library, false)));
    } else {
        return fail("a structure's own file may name only a .vox; write its \"layers\" here");
    }
    KARST_TRY(json.read("anchor", structure.anchor));
    KARST_TRY(json.read("weight", structure.weight));
    return structure;
}

Result<> read_placement(const Json& json, const BlockLibrary* library, StructurePass& pass) {
    KARST_TRY(json.read("spacing", pass.spacing));
    KARST_TRY(json.read("chance", pass.chance));
    KARST_TRY(json.read("seed", pass.seed));
    KARST_TRY(json.read("min_y", pass.min_y));
    KARST_TRY(json.read("max_y", pass.max_y));
    KARST_TRY(json.read("on_ground", pass.on_ground));
    KARST_TRY(json.read("rotate", pass.rotate));
    KARST_TRY(json.read("replace", pass.replace));
    if (json.find("on") != nullptr) {
        KARST_ASSIGN(const auto names, list_of(json.find("on"), "on", "blocks"));
        for (const Json& name : names) {
            KARST_ASSIGN(const std::uint16_t id, within("\"on\"", read_block_id(name, library)));
            pass.on.insert(id);
        }
    }
    return {};
}

Result<Pass> read_pass(const Json& json, const fs::path& path, const BlockLibrary* library,
                       GraphLoader& graphs) {
    if (json.find("structures") == nullptr) {
        return graphs.read_or_load(json, path);
    }
    KARST_TRY(json.check_keys({"structures", "spacing", "chance", "seed", "condition", "min_y",
                               "max_y", "on_ground", "on", "rotate", "replace"}));
    StructurePass pass;
    KARST_TRY(read_placement(json, library, pass));
    KARST_ASSIGN(const auto list, list_of(json.find("structures"), "structures", "templates"));
    for (const Json& item : list) {
        const std::string place = concat("structure ", pass.structures.size() + 1);
        KARST_ASSIGN(
            pass.structures.emplace_back(),
            within(place, read_structure(item, graphs.files(), path.parent_path(), library, true)));
    }
    if (const Json* const condition = json.find("condition")) {
        KARST_ASSIGN(pass.condition,
                     within("\"condition\"", graphs.read_or_load(*condition, path)));
    }
    return pass;
}

}  // namespace

Result<std::vector<Pass>> read_passes(const Json& json, const fs::path& path,
                                      const BlockLibrary* library, GraphLoader& graphs) {
    KARST_ASSIGN(const auto list, list_of(&json, "passes", "graphs and structure passes"));
    std::vector<Pass> passes;
    for (const Json& item : list) {
        const std::string place = concat("pass ", passes.size() + 1);
        KARST_ASSIGN(passes.emplace_back(), within(place, read_pass(item, path, library, graphs)));
    }
    return passes;
}

}  // namespace karst::formats
