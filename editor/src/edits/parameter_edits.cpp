// The edits of a graph's parameters and of its own keys.
#include <algorithm>

#include "core/src/fail.hpp"
#include "editor/src/edits/edits.hpp"
#include "graph/src/compile/pin_binding.hpp"
#include "graph/src/document/argument_reader.hpp"
#include "graph/src/document/graph_format.hpp"
#include "graph/src/document/library_json.hpp"
#include "graph/src/nodes/value.hpp"

namespace karst::editor {
namespace {

/// Keeps the order of the keys that it has, so that only the values change in the file.
void update_parameter(Json& json, const Json& fresh) {
    auto* const members = std::get_if<JsonObject>(&json.value);
    if (members == nullptr) {
        json = fresh;
        return;
    }
    const Json wanted =
        fresh.as<JsonObject>() != nullptr ? fresh : Json{JsonObject{{"value", fresh}}};
    std::erase_if(*members,
                  [&](const JsonMember& member) { return wanted.find(member.key) == nullptr; });
    for (const JsonMember& member : *wanted.as<JsonObject>()) {
        if (Json* const known = child_of(json, member.key)) {
            *known = member.value;
        } else {
            members->push_back(member);
        }
    }
}

Json declare_typed(PinType type, Json value, const std::string& description) {
    JsonObject object{{"type", {std::string(to_string(type))}}, {"value", std::move(value)}};
    if (!description.empty()) {
        object.push_back({"description", {description}});
    }
    return {std::move(object)};
}

/// `known` is the parameter of that name that the graph has, or null.
Result<Json> declare(const SetParameter& edit, const DraftParameter* known) {
    const Parameter& parameter = edit.parameter;
    if (parameter.type == PinType::number) {
        KARST_TRY(graph::check_literal({}, parameter.value));
        return graph::write_parameter(parameter);
    }
    if (!graph::can_be_parameter(parameter.type)) {
        return fail("a parameter cannot have the type ", to_string(parameter.type),
                    "; choose another");
    }
    // An image that came from a file must not be written out in its place.
    const bool is_unchanged = known != nullptr && known->parameter.type == parameter.type &&
                              known->parameter.argument.value == parameter.argument.value &&
                              known->parameter.argument.columns == parameter.argument.columns;
    if (edit.value.empty() && !is_unchanged) {
        KARST_TRY(graph::check_literal({.type = parameter.type}, parameter.argument));
        return graph::write_parameter(parameter);
    }
    KARST_ASSIGN(Json value, graph::parse_json(edit.value.empty() ? known->value : edit.value));
    return declare_typed(parameter.type, std::move(value), parameter.description);
}

Json declare_number(const PinInfo& pin, double value) {
    Parameter parameter{.value = value, .description = pin.description};
    if (pin.usual) {
        parameter.min = std::min(graph::shortest(pin.usual->min), value);
        parameter.max = std::max(graph::shortest(pin.usual->max), value);
    }
    return graph::write_parameter(parameter);
}

/// Of a parameter that could take a value's place on a pin, if one could.
std::optional<PinType> parameter_type_for(const Json& value, PinType pin) {
    if (value.find("parameter") != nullptr || value.as<graph::JsonNull>() != nullptr) {
        return std::nullopt;
    }
    if (graph::is_asset(pin)) {
        return pin;
    }
    if (value.as<double>() != nullptr) {
        return can_link(PinType::constant, pin) ? std::optional(PinType::number) : std::nullopt;
    }
    const Result<Argument> read = graph::read_argument(value, pin, {});
    if (value.as<JsonArray>() == nullptr || !read || !graph::check_literal({.type = pin}, *read)) {
        return std::nullopt;
    }
    return graph::type_of(*read, pin);
}

}  // namespace

Result<Names> perform(GraphEditor& editor, const SetParameter& edit) {
    const std::string& name = edit.parameter.name;
    const DraftParameter* const known = editor.find_parameter(name);
    KARST_ASSIGN(const Json declaration, within(quote(name), declare(edit, known)));
    if (known == nullptr) {
        KARST_TRY(editor.check_new_name(name, ""));
    }
    KARST_ASSIGN(Json* const parameters, editor.section("parameters"));
    if (known == nullptr) {
        set_member(*parameters, name, {});
    }
    update_parameter(*child_of(*parameters, name), declaration);
    return Names{name};
}

Result<Names> perform(GraphEditor& editor, const ExposeInput& edit) {
    KARST_ASSIGN(const DraftInput* const input, editor.find_input(edit.input));
    const PinInfo& pin = input->pin;
    const Json value =
        input->value.empty() ? graph::default_of(pin) : *graph::parse_json(input->value);
    const std::optional<PinType> type = parameter_type_for(value, pin.type);
    if (!type) {
        return fail(quote(pin.name),
                    " is not a plain number or another value that a parameter could hold; set it "
                    "to one first");
    }
    // A pin called "b" says too little without its node.
    const std::string name =
        editor.claim_name(pin.name.size() > 2 ? pin.name : concat(edit.input.node, '_', pin.name));
    KARST_ASSIGN(Json* const parameters, editor.section("parameters"));
    set_member(*parameters, name,
               type == PinType::number ? declare_number(pin, *value.as<double>())
                                       : declare_typed(*type, value, pin.description));
    KARST_TRY(
        editor.set_input(edit.input, graph::is_asset(*type) ? wrapped_link(name) : Json{name}));
    return Names{name};
}

Result<Names> perform(GraphEditor& editor, const SetGraphOptions& edit) {
    KARST_ASSIGN(Json* const body, editor.body());
    JsonObject& members = std::get<JsonObject>(body->value);
    // What is as by default is left out. People write the rest above the parameters and the nodes.
    const auto set = [&](const char* key, bool is_default, Json value) {
        if (is_default) {
            std::erase_if(members, [&](const JsonMember& one) { return same_name(one.key, key); });
        } else if (Json* const known = child_of(*body, key)) {
            *known = std::move(value);
        } else {
            const bool has_version = !members.empty() && same_name(members.front().key, "karst");
            members.insert(members.begin() + (has_version ? 1 : 0), {key, std::move(value)});
        }
    };
    if (edit.uses_world_seed) {
        set("use_world_seed", !*edit.uses_world_seed, {true});
    }
    if (edit.precision) {
        set("precision", edit.precision == Precision::floats, {std::string("double")});
    }
    return Names();
}

}  // namespace karst::editor
