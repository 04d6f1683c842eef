#include "graph/src/compile/resolved_graph.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/src/fail.hpp"
#include "graph/src/compile/cycles.hpp"
#include "graph/src/compile/link_table.hpp"
#include "graph/src/compile/pin_binding.hpp"
#include "graph/src/document/graph_errors.hpp"
#include "graph/src/nodes/value.hpp"

namespace karst::graph {
namespace {

using ResolvedPointer = std::shared_ptr<const ResolvedGraph>;

/// The argument of a node's first pin, on which the other pins of some nodes depend.
template <class T>
Result<const T*> leading_argument(const ResolvedNode& node) {
    const PinInfo& pin = node.definition->inputs.front();
    for (const NodeInput& input : node.node->inputs) {
        if (same_name(input.pin, pin.name)) {
            KARST_TRY(within(quote(pin.name), check_literal(pin, input.argument)));
            return &std::get<T>(input.argument.value);
        }
    }
    return fail(describe_missing(pin));
}

Result<> add_expression_pins(ResolvedNode& node) {
    KARST_ASSIGN(const std::string* const text, leading_argument<std::string>(node));
    KARST_ASSIGN(node.expression, within("\"expression\"", Expression::parse(*text)));
    node.expression_pins = node.definition->inputs;
    for (const std::string& variable : node.expression->variables()) {
        node.expression_pins.push_back({.name = variable});
    }
    node.inputs = node.expression_pins;
    return {};
}

Result<> check_parameter(const Parameter& parameter) {
    if (!can_be_parameter(parameter.type)) {
        return fail("a parameter cannot have the type ", to_string(parameter.type),
                    "; use a number, a row of numbers such as a vector, a curve, an image, a mesh "
                    "or a table");
    }
    if (parameter.type != PinType::number) {
        return check_literal({.type = parameter.type}, parameter.argument);
    }
    KARST_TRY(check_literal({}, parameter.value));
    if (!(parameter.min <= parameter.value && parameter.value <= parameter.max)) {
        return fail("its value is ", parameter.value, "; use ", parameter.min, " to ",
                    parameter.max);
    }
    return {};
}

/// Lists the pins that a call of the graph has.
void describe_interface(ResolvedGraph& resolved) {
    std::vector<PinInfo>& inputs = resolved.call_inputs;
    inputs = (*find_node_definition("Function"))->inputs;
    const auto add_input = [&](const std::string& name, PinType type) {
        // An input called "x" takes that name from the position.
        for (PinInfo& axis : std::span(inputs).subspan(1, 3)) {
            axis.name = axis.name == name ? "position_" + name : axis.name;
        }
        inputs.push_back({.name = name, .type = type});
    };
    for (NodeIndex index = 0; index < resolved.nodes.size(); ++index) {
        ResolvedNode& node = resolved.nodes[index];
        if (node.definition->form == NodeForm::function_input) {
            node.caller_pin = static_cast<std::uint32_t>(inputs.size());
            add_input(node.node->name, PinType::any);
        } else if (node.definition->form == NodeForm::function_output) {
            resolved.call_outputs.push_back({.name = node.node->name, .type = PinType::any});
            resolved.output_nodes.push_back(index);
        }
    }
    for (const Parameter& parameter : resolved.graph->parameters) {
        add_input(parameter.name, parameter.type);
    }
}

const NodeDefinition& opaque_node() {
    static const NodeDefinition definition{{.outputs = {required("out", PinType::any)}},
                                           [](NodeContext& /*node*/) { return Value::nothing(); }};
    return definition;
}

class Resolver {
public:
    explicit Resolver(Faults* faults) : faults_(faults) {}

    Result<ResolvedPointer> resolve(const Graph& graph) {
        if (const auto done = resolved_.find(&graph); done != resolved_.end()) {
            return done->second;
        }
        KARST_TRY(check_nesting(open_.size()));
        if (std::find(open_.begin(), open_.end(), &graph) != open_.end()) {
            std::vector<std::string> calls;
            calls.reserve(open_.size());
            for (const Graph* const open : open_) {
                calls.push_back(open->name);
            }
            return fail(describe_recursion(calls, graph.name));
        }
        auto resolved = std::make_shared<ResolvedGraph>(ResolvedGraph{.graph = &graph});
        open_.push_back(&graph);
        const Result<> filled = fill(*resolved);
        open_.pop_back();
        KARST_TRY(within(graph.name, filled));
        return resolved_[&graph] = std::move(resolved);
    }

private:
    Result<> fill(ResolvedGraph& resolved) {
        const Graph& graph = *resolved.graph;
        KARST_TRY(check_node_count(graph.nodes.size()));
        KARST_ASSIGN(const LinkTable links, LinkTable::create(graph, faults_));
        for (const Parameter& parameter : graph.parameters) {
            KARST_TRY(report(faults_, graph, parameter, check_parameter(parameter)));
        }
        resolved.nodes.resize(graph.nodes.size());
        for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
            resolved.nodes[i].node = &graph.nodes[i];
            KARST_TRY(prepare(graph, resolved.nodes[i]));
        }
        for (ResolvedNode& node : resolved.nodes) {
            KARST_TRY(bind(resolved, node, links));
        }
        KARST_TRY(check_for_cycles(resolved, faults_));
        describe_interface(resolved);
        return measure(resolved);
    }

    /// Finds a node's pins, or makes it opaque.
    Result<> prepare(const Graph& graph, ResolvedNode& node) {
        const Result<> found = find_pins(node);
        if (found) {
            return report(
                faults_, graph, *node.node, "",
                node.node->is_bypassed ? check_can_be_bypassed(*node.definition) : Result<>());
        }
        // For a known kind of node, only the argument that shapes its pins can be at fault.
        const std::string pin = node.definition != nullptr ? node.definition->inputs[0].name : "";
        node = {.node = node.node,
                .definition = &opaque_node(),
                .outputs = opaque_node().outputs,
                .is_opaque = true};
        return report(faults_, graph, *node.node, pin, found);
    }

    Result<> bind(const ResolvedGraph& resolved, ResolvedNode& node, const LinkTable& links) {
        if (node.is_opaque) {
            return {};
        }
        const Graph& graph = *resolved.graph;
        node.sources.resize(node.inputs.size());
        for (const NodeInput& input : node.node->inputs) {
            KARST_TRY(report(faults_, graph, *node.node, input.pin,
                             bind_input(node, input, links, resolved.nodes)));
        }
        for (std::size_t index = 0; index < node.inputs.size(); ++index) {
            KARST_TRY(report(faults_, graph, *node.node, node.inputs[index].name,
                             bind_fallback(node, index, links, resolved.nodes)));
        }
        return {};
    }

    /// Those of the graph being resolved, or of the nearest caller, that have this type.
    [[nodiscard]] const CustomNodes* find_custom(std::string_view type) const {
        const auto has_type = [&](const Graph* graph) {
            return graph->custom_nodes && find_node_definition(type, graph->custom_nodes.get());
        };
        const auto found = std::find_if(open_.rbegin(), open_.rend(), has_type);
        return (found != open_.rend() ? *found : open_.front())->custom_nodes.get();
    }

    Result<> find_pins(ResolvedNode& node) {
        KARST_ASSIGN(node.definition,
                     find_node_definition(node.node->type, find_custom(node.node->type)));
        node.inputs = node.definition->inputs;
        node.outputs = node.definition->outputs;
        if (node.definition->form == NodeForm::expression) {
            return add_expression_pins(node);
        }
        if (node.definition->form == NodeForm::call) {
            KARST_ASSIGN(const auto* const function,
                         leading_argument<std::shared_ptr<const Graph>>(node));
            KARST_ASSIGN(node.function, resolve(**function));
            node.inputs = node.function->call_inputs;
            node.outputs = node.function->call_outputs;
        }
        return {};
    }

    static Result<> measure(ResolvedGraph& resolved) {
        resolved.expanded_nodes = resolved.nodes.size();
        resolved.precision = resolved.graph->precision;
        for (const ResolvedNode& node : resolved.nodes) {
            if (node.function != nullptr) {
                resolved.precision = std::max(resolved.precision, node.function->precision);
                resolved.nesting = std::max(resolved.nesting, node.function->nesting + 1);
                resolved.expanded_nodes += node.function->expanded_nodes;
            }
            if (resolved.expanded_nodes > max_expanded_nodes) {
                return fail(describe_too_large());
            }
        }
        return check_nesting(resolved.nesting);
    }

    Faults* faults_;
    std::map<const Graph*, ResolvedPointer> resolved_;
    std::vector<const Graph*> open_;
};

}  // namespace

std::string describe_too_large() {
    return concat("with its functions expanded it exceeds the limit of ", max_graph_operations,
                  " operations (or ", max_expanded_nodes, " nodes); make fewer calls");
}

Result<ResolvedPointer> resolve(const Graph& graph, Faults* faults) {
    return Resolver(faults).resolve(graph);
}

}  // namespace karst::graph

namespace karst {

Result<> check_graph(const Graph& graph) {
    return public_call([&]() -> Result<> {
        KARST_TRY(graph::resolve(graph));
        return {};
    });
}

}  // namespace karst
