#include "graph/compile/compiler.hpp"

#include <algorithm>

#include "core/fail.hpp"
#include "graph/compile/pin_binding.hpp"

namespace karst::graph {
namespace {

/// The item with this name, or else the first that has it in another letter case.
template <class Item>
const Item* find_named(const std::vector<Item>& items, std::string_view name) {
    const Item* loose = nullptr;
    for (const Item& item : items) {
        if (item.name == name) {
            return &item;
        }
        loose = loose == nullptr && same_name(item.name, name) ? &item : loose;
    }
    return loose;
}

/// The path with its names as the graph spells them.
Result<std::string> check_parameter(const ResolvedGraph& resolved, std::string_view path,
                                    double value) {
    const Graph& graph = *resolved.graph;
    const std::size_t slash = path.find('/');
    const std::string_view name = path.substr(0, slash);
    if (slash != std::string_view::npos) {
        const Node* const call = find_named(graph.nodes, name);
        if (call == nullptr) {
            return fail("no node is called ", quote(name), "; ",
                        suggest(name, names_of(graph.nodes)));
        }
        const auto& function = resolved.nodes[call - graph.nodes.data()].function;
        if (function == nullptr) {
            return fail("node ", quote(name), " is not a Function; name one that is");
        }
        KARST_ASSIGN(const std::string rest,
                     check_parameter(*function, path.substr(slash + 1), value));
        return call->name + '/' + rest;
    }
    const Parameter* const parameter = find_named(graph.parameters, name);
    if (parameter == nullptr) {
        return fail("no parameter has this name; ", suggest(name, names_of(graph.parameters)));
    }
    KARST_TRY(check_literal({}, value));
    if (value < parameter->min || value > parameter->max) {
        return fail("it cannot be ", value, "; use ", parameter->min, " to ", parameter->max);
    }
    return parameter->name;
}

Result<Program> compile_resolved(const ResolvedGraph& graph, const ParameterValues& parameters,
                                 const EvaluationOptions& options, Role role) {
    KARST_ASSIGN(ParameterValues checked, check_parameters(graph, parameters));
    Lowering lowering(graph, std::move(checked), options.simd, role);
    KARST_TRY(lower_outputs(graph, lowering));
    if (lowering.outputs().sdf == no_value && lowering.outputs().type == no_value) {
        return fail("it makes no voxels; add an OutputSDF or an OutputType node");
    }
    return finish_program(lowering.builder().take(), lowering.outputs(), options);
}

}  // namespace

Result<ParameterValues> check_parameters(const ResolvedGraph& graph,
                                         const ParameterValues& values) {
    ParameterValues checked;
    for (const auto& [path, value] : values) {
        KARST_ASSIGN(const std::string exact,
                     within("parameter " + quote(path), check_parameter(graph, path, value)));
        checked[exact] = value;
    }
    return checked;
}

Result<> lower_outputs(const ResolvedGraph& graph, Lowering& lowering) {
    for (NodeIndex node = 0; node < graph.nodes.size(); ++node) {
        if (graph.nodes[node].definition->writes_voxels) {
            KARST_TRY(lowering.lower(node, 0));
        }
    }
    std::vector<Outputs::Layer>& layers = lowering.outputs().layers;
    std::sort(layers.begin(), layers.end(),
              [](const auto& a, const auto& b) { return a.material < b.material; });
    return {};
}

Program finish_program(Tape tape, Outputs outputs, const EvaluationOptions& options) {
    std::vector<ValueId> roots;
    outputs.collect(ChannelSet::all(), roots);
    outputs.renumber(schedule(tape, roots));
    return {std::move(tape), std::move(outputs), options};
}

Result<Program> compile(const Graph& graph, const ParameterValues& parameters,
                        const EvaluationOptions& options, Role role) {
    KARST_ASSIGN(const auto resolved, resolve(graph));
    return within(graph.name, compile_resolved(*resolved, parameters, options, role));
}

}  // namespace karst::graph
