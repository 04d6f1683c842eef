#include "designer/server/outline_json.hpp"

#include <cmath>

#include "graph/src/document/layout.hpp"
#include "graph/src/document/library_json.hpp"

namespace karst::designer {
namespace {

Json finite_or_null(double value) {
    return std::isfinite(value) ? Json{value} : Json();
}

/// Most inputs are just as the library has them, and are sent without saying so again.
JsonObject describe_input(const DraftNode& node, const DraftInput& input) {
    const auto index = static_cast<std::size_t>(&input - node.inputs.data());
    JsonObject object;
    if (node.kind == nullptr || index >= node.kind->inputs.size() ||
        node.kind->inputs[index].name != input.pin.name) {
        object.push_back({"pin", {graph::describe_pin(input.pin)}});
    }
    if (!input.value.empty()) {
        object.push_back({"text", {input.value}});
    }
    if (input.link) {
        object.push_back(
            {"link", {JsonObject{{"node", {input.link->node}}, {"pin", {input.link->pin}}}}});
    }
    if (input.is_unknown) {
        object.push_back({"isUnknown", {true}});
    }
    return object;
}

JsonObject describe_draft_node(const DraftNode& node) {
    const auto describe_output = [](const PinInfo& pin) {
        return JsonObject{{"name", {pin.name}}, {"type", {std::string(to_string(pin.type))}}};
    };
    return {
        {"name", {node.name}},
        {"type", {node.type}},
        {"inputs", list_of(node.inputs,
                           [&](const DraftInput& input) { return describe_input(node, input); })},
        {"outputs", list_of(node.outputs, describe_output)},
        {"position", node.position ? graph::write_pair(*node.position) : Json()},
        {"isBypassed", {node.is_bypassed}},
        {"isUsed", {node.is_used}},
        {"function", {node.function}}};
}

JsonObject describe_parameter(const DraftParameter& declared) {
    const Parameter& parameter = declared.parameter;
    return {{"name", {parameter.name}},
            {"type", {std::string(to_string(parameter.type))}},
            {"text", {declared.value}},
            {"value", {parameter.value}},
            {"min", finite_or_null(parameter.min)},
            {"max", finite_or_null(parameter.max)},
            {"description", {parameter.description}},
            {"isWhole", {declared.is_whole}},
            {"usual", declared.usual ? describe(*declared.usual) : Json()}};
}

JsonObject describe_frame(const DraftFrame& frame) {
    return {{"text", {frame.text}},
            {"position", graph::write_pair(frame.position)},
            {"size", graph::write_pair(frame.size)},
            {"color", {frame.color}}};
}

JsonObject describe_graph(const DraftGraph& graph) {
    constexpr std::array roles{"generator", "pass", "condition", "function"};
    return {{"id", {graph.id}},
            {"title", {graph.title}},
            {"file", {graph.file}},
            {"role", {roles[static_cast<std::size_t>(graph.role)]}},
            {"pass", number(graph.pass)},
            {"isForeign", {graph.is_foreign}},
            {"root", {graph.root}},
            {"path", {graph.path}},
            {"nodes", list_of(graph.nodes, describe_draft_node)},
            {"parameters", list_of(graph.parameters, describe_parameter)},
            {"usesDoubles", {graph.precision == Precision::doubles}},
            {"usesWorldSeed", {graph.uses_world_seed}},
            {"constants", list_of(graph.constants)},
            {"frames", list_of(graph.frames, describe_frame)}};
}

JsonObject describe_problem(const Problem& problem) {
    return {{"isError", {problem.severity == Problem::Severity::error}},
            {"graph", {problem.graph}},
            {"node", {problem.node}},
            {"pin", {problem.pin}},
            {"message", {problem.message}}};
}

/// For each type of output, the types of input that it may be linked to.
JsonObject describe_links() {
    std::vector<PinType> types;
    for (int type = 0; type <= static_cast<int>(PinType::table); ++type) {
        types.push_back(static_cast<PinType>(type));
    }
    JsonObject links;
    for (const PinType output : types) {
        std::vector<std::string> inputs;
        for (const PinType input : types) {
            if (can_link(output, input)) {
                inputs.emplace_back(to_string(input));
            }
        }
        links.push_back({std::string(to_string(output)), list_of(inputs)});
    }
    return links;
}

}  // namespace

JsonObject describe_library(const CustomNodes* custom_nodes) {
    const auto to_text = [](std::string_view name) { return std::string(name); };
    const auto describe_kind = [&](const NodeInfo* kind) {
        JsonObject object = graph::describe_node(*kind);
        object.push_back({"aliases", list_of(kind->aliases, to_text)});
        return object;
    };
    return {{"kinds", list_of(node_library_with(custom_nodes), describe_kind)},
            {"links", {describe_links()}},
            {"formulaFunctions", list_of(expression_functions(), to_text)}};
}

JsonObject describe_outline(const Outline& outline) {
    return {{"graphs", list_of(outline.graphs, describe_graph)},
            {"problems", list_of(outline.problems, describe_problem)},
            {"settings", {outline.settings}},
            {"isTiles", {outline.is_tiles}}};
}

}  // namespace karst::designer
