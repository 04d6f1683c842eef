// The edits that add nodes and link them.
#include <algorithm>

#include "core/src/fail.hpp"
#include "editor/src/edits/edits.hpp"
#include "graph/src/nodes/value.hpp"

namespace karst::editor {
namespace {

/// "SdfSmoothUnion" gives "sdf_smooth_union", and "Noise2D" gives "noise2d".
std::string name_for(std::string_view type) {
    const auto is_lower = [](char c) { return c >= 'a' && c <= 'z'; };
    const auto is_upper = [](char c) { return c >= 'A' && c <= 'Z'; };
    std::string name;
    for (std::size_t i = 0; i < type.size(); ++i) {
        name += i > 0 && is_upper(type[i]) && is_lower(type[i - 1]) ? "_" : "";
        name += type[i];
    }
    return lower_case(name);
}

/// A node as it is first added: with what it needs to be valid, as far as that can be made up.
struct Newcomer {
    Json json;
    std::vector<PinInfo> inputs;
    std::vector<PinInfo> outputs;
};

Newcomer make_newcomer(const graph::NodeDefinition& definition, const std::string& function) {
    Newcomer node{{JsonObject{{"type", {std::string(definition.name)}}}},
                  definition.inputs,
                  definition.outputs};
    if (definition.form == graph::NodeForm::expression) {
        set_member(node.json, definition.inputs[0].name, {"a + b"});
        for (const char* const variable : {"a", "b"}) {
            set_member(node.json, variable, {0.0});
            node.inputs.push_back({variable});
        }
        return node;
    }
    for (const PinInfo& pin : definition.inputs) {
        if (pin.type == PinType::curve) {
            const Json low{JsonArray{{-1.0}, {-1.0}}};
            const Json high{JsonArray{{1.0}, {1.0}}};
            set_member(node.json, pin.name, {JsonArray{low, high}});
        } else if (pin.type == PinType::text && !pin.fallback) {
            set_member(node.json, pin.name, {pin.name});
        } else if (pin.type == PinType::function && !function.empty()) {
            set_member(node.json, pin.name, {function});
            node.outputs.push_back({"", PinType::any});
        }
    }
    return node;
}

/// The pin that suits a wire best: one of just its type or an open one before one that converts.
/// A coordinate comes last, since it moves the node's result rather than taking the value.
template <class Fits>
const PinInfo* choose_pin(std::span<const PinInfo> pins, PinType wire, const Fits& fits) {
    const PinType plain = wire == PinType::constant ? PinType::number : wire;
    const auto rank = [&](const PinInfo& pin) {
        const bool is_coordinate =
            pin.fallback && std::holds_alternative<std::string>(pin.fallback->value);
        const bool is_exact =
            pin.type == plain || pin.type == PinType::any || plain == PinType::any;
        return is_coordinate ? 2 : is_exact ? 0 : 1;
    };
    const PinInfo* best = nullptr;
    for (const PinInfo& pin : pins) {
        if (fits(pin.type) && (best == nullptr || rank(pin) < rank(*best))) {
            best = &pin;
        }
    }
    return best;
}

Result<const PinInfo*> choose_input(std::span<const PinInfo> inputs, PinType wire) {
    const PinInfo* const pin =
        choose_pin(inputs, wire, [&](PinType type) { return can_link(wire, type); });
    return pin != nullptr
               ? Result<const PinInfo*>(pin)
               : fail("it has no input that takes ", to_string(wire), "; choose another node");
}

Result<const PinInfo*> choose_output(std::span<const PinInfo> outputs, PinType wire) {
    // Whether a number is constant shows only once the node is linked.
    const PinInfo* const pin = choose_pin(outputs, wire, [&](PinType type) {
        return can_link(type == PinType::number ? PinType::constant : type, wire);
    });
    return pin != nullptr
               ? Result<const PinInfo*>(pin)
               : fail("it has no output that gives ", to_string(wire), "; choose another node");
}

}  // namespace

Result<Names> perform(GraphEditor& editor, const AddNode& edit) {
    KARST_ASSIGN(const graph::NodeDefinition* const definition,
                 graph::find_node_definition(edit.type, editor.custom_nodes()));
    const std::string stem = edit.function.substr(edit.function.find_last_of('/') + 1);
    const std::string name = editor.claim_name(stem.empty() ? name_for(definition->name)
                                                            : stem.substr(0, stem.find('.')));
    Newcomer node = make_newcomer(*definition, edit.function);
    if (edit.from) {
        KARST_ASSIGN(const PinInfo* const source, editor.find_output(*edit.from));
        KARST_ASSIGN(const PinInfo* const input,
                     within(edit.type, choose_input(node.inputs, source->type)));
        set_member(node.json, input->name, *editor.link_to(*edit.from));
    }
    if (edit.to) {
        KARST_ASSIGN(const DraftInput* const target, editor.find_input(*edit.to));
        KARST_ASSIGN(const PinInfo* const output,
                     within(edit.type, choose_output(node.outputs, target->pin.type)));
        KARST_TRY(editor.set_input(
            *edit.to, {node.outputs.size() > 1 ? concat(name, '.', output->name) : name}));
    }
    KARST_ASSIGN(Json* const nodes, editor.section("nodes"));
    set_member(*nodes, name, std::move(node.json));
    KARST_TRY(editor.set_position(name, edit.position));
    return Names{name};
}

Result<Names> perform(GraphEditor& editor, const LinkPins& edit) {
    KARST_ASSIGN(const PinInfo* const output, editor.find_output(edit.from));
    KARST_ASSIGN(const DraftInput* const input, editor.find_input(edit.to));
    const PinType wanted = input->pin.type;
    if (output->type == PinType::number && can_link(PinType::constant, wanted) &&
        !can_link(PinType::number, wanted)) {
        return fail(quote(edit.to.pin), " must be the same everywhere, and ", quote(edit.from.node),
                    " varies; give it a number, a parameter, or arithmetic on those");
    }
    if (!can_link(output->type, wanted)) {
        return fail(quote(edit.to.pin), ": ", graph::describe_mismatch(output->type, wanted));
    }
    KARST_TRY(editor.set_input(edit.to, *editor.link_to(edit.from)));
    return Names();
}

Result<Names> perform(GraphEditor& editor, const InsertNode& edit) {
    KARST_ASSIGN(const DraftNode* const node, editor.find_node(edit.node));
    KARST_ASSIGN(const DraftInput* const end, editor.find_input(edit.before));
    if (!end->link) {
        return fail("no wire ends at ", quote(edit.before.pin), "; link the node instead");
    }
    std::vector<PinInfo> free_inputs;
    for (const DraftInput& input : node->inputs) {
        if (!input.link && !input.is_unknown) {
            free_inputs.push_back(input.pin);
        }
    }
    KARST_ASSIGN(const PinInfo* const source, editor.find_output(*end->link));
    const std::string place = "node " + quote(edit.node);
    KARST_ASSIGN(const PinInfo* const input,
                 within(place, choose_input(free_inputs, source->type)));
    KARST_ASSIGN(const PinInfo* const output,
                 within(place, choose_output(node->outputs, end->pin.type)));
    KARST_TRY(editor.set_input({edit.node, input->name}, *editor.link_to(*end->link)));
    KARST_TRY(editor.set_input(edit.before, *editor.link_to({edit.node, output->name})));
    return Names();
}

}  // namespace karst::editor
