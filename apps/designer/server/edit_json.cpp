#include "designer/server/edit_json.hpp"

#include "core/src/fail.hpp"
#include "graph/src/document/graph_format.hpp"
#include "graph/src/document/layout.hpp"

namespace karst::designer {
namespace {

template <class Item, class Read>
Result<std::vector<Item>> read_list(const Json& json, std::string_view key, const Read& read) {
    const Json* const member = json.find(key);
    if (member == nullptr || member->as<JsonArray>() == nullptr) {
        return fail(quote(key), " is missing or not a list; give one");
    }
    std::vector<Item> items;
    for (const Json& item : *member->as<JsonArray>()) {
        KARST_TRY(within(quote(key), read(item, items.emplace_back())));
    }
    return items;
}

constexpr auto read_plain = [](const Json& json, auto& target) { return json.read(target); };

Result<> read_pin_name(const Json& json, PinName& pin) {
    KARST_TRY(json.require("node", pin.node));
    return json.require("pin", pin.pin);
}

Result<std::optional<PinName>> read_optional_pin(const Json& json, std::string_view key) {
    if (json.find(key) == nullptr) {
        return std::nullopt;
    }
    return read_pin(json, key);
}

Result<std::size_t> read_index(const Json& json, std::string_view key) {
    std::uint32_t index = 0;
    return json.require(key, index).map([&] { return std::size_t{index}; });
}

Result<> read_frame(const Json& json, DraftFrame& frame) {
    KARST_ASSIGN(frame.position, read_pair(json, "position"));
    KARST_ASSIGN(frame.size, read_pair(json, "size"));
    KARST_TRY(json.require("text", frame.text));
    return json.require("color", frame.color);
}

Result<> fill(const Json& json, AddNode& edit) {
    KARST_TRY(json.require("type", edit.type));
    KARST_ASSIGN(edit.position, read_pair(json, "position"));
    KARST_ASSIGN(edit.from, read_optional_pin(json, "from"));
    KARST_ASSIGN(edit.to, read_optional_pin(json, "to"));
    return json.read("function", edit.function);
}

Result<> fill(const Json& json, RemoveNodes& edit) {
    KARST_ASSIGN(edit.names, read_texts(json, "names"));
    return {};
}

Result<> fill(const Json& json, RenameNode& edit) {
    KARST_TRY(json.require("name", edit.name));
    return json.require("newName", edit.new_name);
}

Result<> fill(const Json& json, SetInput& edit) {
    KARST_ASSIGN(edit.input, read_pin(json, "input"));
    return json.require("value", edit.value);
}

Result<> fill(const Json& json, LinkPins& edit) {
    KARST_ASSIGN(edit.from, read_pin(json, "from"));
    KARST_ASSIGN(edit.to, read_pin(json, "to"));
    return {};
}

Result<> fill(const Json& json, InsertNode& edit) {
    KARST_ASSIGN(edit.before, read_pin(json, "before"));
    return json.require("node", edit.node);
}

Result<> fill(const Json& json, SetBypassed& edit) {
    KARST_ASSIGN(edit.nodes, read_texts(json, "nodes"));
    return json.require("isBypassed", edit.is_bypassed);
}

Result<> fill(const Json& json, SetLayout& edit) {
    KARST_ASSIGN(const auto positions, graph::members_of(json, "positions"));
    for (const auto& [node, given] : positions) {
        const std::optional<glm::dvec2> position = graph::read_pair(given);
        if (!position) {
            return fail("the position of ", quote(node), " is ", given.describe(),
                        "; give two numbers");
        }
        edit.positions[node] = *position;
    }
    if (json.find("frames") != nullptr) {
        KARST_ASSIGN(edit.frames, read_list<DraftFrame>(json, "frames", read_frame));
    }
    return {};
}

Result<PinType> read_type(const Json& json) {
    std::string name;
    KARST_TRY(json.read(name));
    std::vector<std::string_view> names;
    for (int type = 0; type <= static_cast<int>(PinType::table); ++type) {
        if (names.emplace_back(to_string(static_cast<PinType>(type))) == name) {
            return static_cast<PinType>(type);
        }
    }
    return fail("no type is called ", quote(name), "; ", suggest(name, names));
}

Result<> fill(const Json& json, SetGraphOptions& edit) {
    std::optional<bool> uses_doubles;
    KARST_TRY(json.read("usesDoubles", uses_doubles));
    if (uses_doubles) {
        edit.precision = *uses_doubles ? Precision::doubles : Precision::floats;
    }
    return json.read("usesWorldSeed", edit.uses_world_seed);
}

Result<> fill(const Json& json, SetParameter& edit) {
    Parameter& parameter = edit.parameter;
    KARST_TRY(json.require("name", parameter.name));
    KARST_TRY(json.require("value", parameter.value));
    KARST_TRY(json.read("text", edit.value));
    if (const Json* const type = json.find("type")) {
        KARST_ASSIGN(parameter.type, within("\"type\"", read_type(*type)));
    }
    KARST_TRY(json.read("min", parameter.min));
    KARST_TRY(json.read("max", parameter.max));
    return json.read("description", parameter.description);
}

Result<> fill(const Json& json, ExposeInput& edit) {
    KARST_ASSIGN(edit.input, read_pin(json, "input"));
    return {};
}

Result<> fill(const Json& json, MakeFunction& edit) {
    KARST_ASSIGN(edit.nodes, read_texts(json, "nodes"));
    return json.read("name", edit.name);
}

Result<> fill(const Json& json, PasteNodes& edit) {
    KARST_ASSIGN(edit.position, read_pair(json, "position"));
    return json.require("text", edit.text);
}

Result<> fill(const Json& /*json*/, ConvertGraph& /*edit*/) {
    return {};
}

Result<> fill(const Json& json, SetSetting& edit) {
    KARST_ASSIGN(edit.keys, read_texts(json, "keys"));
    return json.require("value", edit.value);
}

Result<> fill(const Json& json, AddPass& edit) {
    return json.read("placesStructures", edit.places_structures);
}

Result<> fill(const Json& json, RemovePass& edit) {
    KARST_ASSIGN(edit.pass, read_index(json, "pass"));
    return {};
}

Result<> fill(const Json& json, MovePass& edit) {
    KARST_ASSIGN(edit.pass, read_index(json, "pass"));
    KARST_ASSIGN(edit.to, read_index(json, "to"));
    return {};
}

struct EditKind {
    std::string_view name;
    DraftEdit blank;
};

}  // namespace

Result<DraftEdit> read_edit(const Json& json) {
    const std::array<EditKind, std::variant_size_v<DraftEdit>> kinds{{
        {"addNode", AddNode()},
        {"removeNodes", RemoveNodes()},
        {"renameNode", RenameNode()},
        {"setInput", SetInput()},
        {"linkPins", LinkPins()},
        {"insertNode", InsertNode()},
        {"setBypassed", SetBypassed()},
        {"setLayout", SetLayout()},
        {"setParameter", SetParameter()},
        {"exposeInput", ExposeInput()},
        {"makeFunction", MakeFunction()},
        {"pasteNodes", PasteNodes()},
        {"convertGraph", ConvertGraph()},
        {"setSetting", SetSetting()},
        {"addPass", AddPass()},
        {"removePass", RemovePass()},
        {"movePass", MovePass()},
        {"setGraphOptions", SetGraphOptions()},
    }};
    std::string name;
    KARST_TRY(json.require("kind", name));
    for (const EditKind& kind : kinds) {
        if (kind.name == name) {
            DraftEdit edit = kind.blank;
            KARST_TRY(within(name, std::visit([&](auto& one) { return fill(json, one); }, edit)));
            return edit;
        }
    }
    return fail("no edit is called ", quote(name), "; ", suggest(name, names_of(kinds)));
}

Result<PinName> read_pin(const Json& json, std::string_view key) {
    const Json* const member = json.find(key);
    PinName pin;
    KARST_TRY(within(quote(key), read_pin_name(member != nullptr ? *member : Json(), pin)));
    return pin;
}

Result<std::vector<PinName>> read_pins(const Json& json, std::string_view key) {
    return read_list<PinName>(json, key, read_pin_name);
}

Result<std::vector<std::string>> read_texts(const Json& json, std::string_view key) {
    return read_list<std::string>(json, key, read_plain);
}

Result<std::vector<double>> read_numbers(const Json& json, std::string_view key) {
    return read_list<double>(json, key, read_plain);
}

Result<glm::dvec2> read_pair(const Json& json, std::string_view key) {
    const Json* const member = json.find(key);
    const std::optional<glm::dvec2> pair =
        member != nullptr ? graph::read_pair(*member) : std::nullopt;
    return pair ? Result<glm::dvec2>(*pair)
                : fail(quote(key), " is missing or malformed; give two numbers");
}

}  // namespace karst::designer
