// Nodes that organise a graph rather than compute.
#include "graph/src/nodes/node_context.hpp"

namespace karst::graph {
namespace {

Value pass_value(NodeContext& node) {
    return node.value("value");
}

Value lower_function_input(NodeContext& node) {
    const std::optional<Value> given = node.caller_argument();
    return given ? *given : node.value("default");
}

}  // namespace

void add_structure_nodes(NodeRegistry& registry) {
    registry.start_group("Functions and structure");
    std::vector<PinInfo> call_pins = at_position(3);
    call_pins.insert(call_pins.begin(), required("function", PinType::function));
    NodeDefinition& call = registry.add(
        "Function",
        "Runs another graph at `x`, `y`, `z`. Its CustomInput nodes and parameters are further "
        "inputs, and its CustomOutput and OutputSDF nodes are the outputs, all by name.",
        call_pins, [](NodeContext& n) { return n.lower_call(); });
    call.form = NodeForm::call;
    call.outputs.clear();

    NodeDefinition& input =
        registry.add("CustomInput", "An input of a function, named after the node.",
                     {generic("default")}, lower_function_input);
    input.form = NodeForm::function_input;
    input.outputs = {required("value", PinType::any)};

    NodeDefinition& output =
        registry.add("CustomOutput", "An output of a function, named after the node.",
                     {generic("value")}, pass_value);
    output.form = NodeForm::function_output;
    output.outputs.clear();

    registry
        .add("Relay", "Its input, unchanged.", {generic("in")},
             [](NodeContext& n) { return n.value("in"); })
        .gives(PinType::any)
        .aliases = {"MakeValue"};
    registry
        .add("SdfPreview",
             "Marks a value to look at. `karst inspect --slice` draws it in grey, from black at "
             "`min_value` to white at `max_value`.",
             {number("value"), constant("min_value", -1), constant("max_value", 1)}, pass_value)
        .outputs.clear();
    registry
        .add("Comment", "A note for the reader.", {{"text", PinType::text, ""}},
             [](NodeContext& /*n*/) -> Value { return Scalar(0); })
        .outputs.clear();
}

}  // namespace karst::graph
