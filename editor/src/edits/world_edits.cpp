// The edits of a world file's own keys.
#include <algorithm>

#include "core/src/fail.hpp"
#include "editor/src/edits/edits.hpp"
#include "editor/src/files/conversion.hpp"
#include "formats/src/files.hpp"

namespace karst::editor {
namespace {

// New passes change nothing until they are edited.
constexpr std::string_view empty_pass = R"({"nodes": {"out": {"type": "OutputType"}}})";
constexpr std::string_view structure_pass =
    R"({"chance": 0, "structures": [{"legend": {"#": 1}, "layers": [["#"], ["#"], ["#"]]}]})";

Result<JsonArray*> passes_of(Json& world, std::initializer_list<std::size_t> needed) {
    Json* const json = child_of(world, "passes");
    auto* const passes = json != nullptr ? std::get_if<JsonArray>(&json->value) : nullptr;
    if (passes == nullptr) {
        return fail("the world has no list of \"passes\"; start from one that has");
    }
    for (const std::size_t pass : needed) {
        if (pass >= passes->size()) {
            return fail("there is no pass ", pass + 1, "; the world has ", passes->size());
        }
    }
    return passes;
}

Result<> set_at(Json& json, std::span<const std::string> keys, const std::optional<Json>& value) {
    const std::string& key = keys.front();
    if (child_of(json, key) == nullptr) {
        if (json.as<JsonObject>() == nullptr) {
            return fail("there is no ", quote(key), " in ", json.describe(),
                        "; set that as a whole");
        }
        set_member(json, key, {JsonObject()});
    }
    Json* const child = child_of(json, key);
    if (keys.size() > 1) {
        KARST_TRY(set_at(*child, keys.subspan(1), value));
    } else {
        *child = value.value_or(Json{JsonObject()});
    }
    if (!value) {
        erase_if_empty(json, key);
    }
    return {};
}

}  // namespace

Result<> perform(Json& world, const SetSetting& edit) {
    constexpr std::size_t most_keys = 16;
    if (edit.keys.empty() || edit.keys.size() > most_keys) {
        return fail("a setting is named by 1 to ", most_keys, " keys; give those that lead to it");
    }
    std::optional<Json> value;
    if (!edit.value.empty()) {
        KARST_ASSIGN(value, within(quote(edit.keys.back()), graph::parse_json(edit.value)));
    }
    return set_at(world, edit.keys, value);
}

Result<> perform(Json& world, const AddPass& edit) {
    KARST_ASSIGN(JsonArray* const passes, passes_of(world, {}));
    passes->push_back(*graph::parse_json(edit.places_structures ? structure_pass : empty_pass));
    return {};
}

Result<> perform(Json& world, const RemovePass& edit) {
    KARST_ASSIGN(JsonArray* const passes, passes_of(world, {edit.pass}));
    passes->erase(passes->begin() + static_cast<std::ptrdiff_t>(edit.pass));
    return {};
}

Result<> perform(Json& world, const MovePass& edit) {
    KARST_ASSIGN(JsonArray* const passes, passes_of(world, {edit.pass, edit.to}));
    Json moved = std::move((*passes)[edit.pass]);
    passes->erase(passes->begin() + static_cast<std::ptrdiff_t>(edit.pass));
    passes->insert(passes->begin() + static_cast<std::ptrdiff_t>(edit.to), std::move(moved));
    return {};
}

Result<std::filesystem::path> convert_foreign(const ReadGraph& graph, Changes& changes,
                                              std::vector<std::string>& warnings) {
    if (graph.json != nullptr) {
        return fail(graph.title, " is Karst's own already; edit it as it is");
    }
    const std::filesystem::path target = converted_path(changes.files(), graph.place.file);
    KARST_TRY(convert_graph(changes.files(), graph.place.file, target, warnings));
    for (const Place& reference : graph.references) {
        KARST_ASSIGN(Json* const json, changes.at(reference));
        *json = {formats::to_text(target.lexically_relative(reference.file.parent_path()))};
    }
    return target;
}

}  // namespace karst::editor
