#include "graph/src/compile/compiler.hpp"

#include <algorithm>

#include "core/src/fail.hpp"
#include "graph/src/compile/pin_binding.hpp"
#include "graph/src/tape/doubles.hpp"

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
    if (parameter->type != PinType::number) {
        return fail("type mismatch: it is not a number; give it its ", to_string(parameter->type));
    }
    KARST_TRY(check_literal({}, value));
    if (value < parameter->min || value > parameter->max) {
        return fail("it cannot be ", value, "; use ", parameter->min, " to ", parameter->max);
    }
    return parameter->name;
}

/// Those of the top graph that nothing links to, and whatever is linked to them.
Result<Executions> find_executions(const ResolvedGraph& graph, Lowering& lowering) {
    std::vector<bool> is_linked(graph.nodes.size());
    for (const ResolvedNode& node : graph.nodes) {
        for (const Source& source : node.sources) {
            if (source.kind == Source::Kind::link) {
                is_linked[source.index] = true;
            }
        }
    }
    Executions all;
    for (NodeIndex node = 0; node < graph.nodes.size(); ++node) {
        if (graph.nodes[node].definition->form == NodeForm::execution && !is_linked[node]) {
            KARST_ASSIGN(const Value value, lowering.lower({0, node}, 0));
            const auto own = NodeContext::object<Executions>(value);
            all.insert(all.end(), own.begin(), own.end());
        }
    }
    return all;
}

/// In a pass, air is a value of its own. Tiles may be any number, so they come out as distances.
void fold_in_air(Lowering& lowering) {
    Collected& collected = lowering.collected();
    Outputs& outputs = collected.outputs;
    TapeBuilder& builder = lowering.builder();
    if (collected.air) {
        const float air = collected.role == Role::tiles  ? air_tile
                          : collected.role == Role::pass ? air_block
                                                         : 0;
        outputs.type = builder.id_of(select(
            *collected.air, air, outputs.type != no_value ? Scalar(builder, outputs.type) : 0));
    }
    if (collected.role == Role::tiles) {
        outputs = {.sdf = outputs.type};
    }
}

Result<Compiled> compile_resolved(const ResolvedGraph& graph, CompileSettings settings) {
    const EvaluationOptions options = settings.evaluation;
    KARST_ASSIGN(settings.parameters, check_parameters(graph, settings.parameters));
    Lowering lowering(graph, std::move(settings));
    KARST_TRY(lower_outputs(graph, lowering));
    Collected& collected = lowering.collected();
    const bool is_pass = collected.role == Role::pass || collected.role == Role::tiles;
    const bool draws = !collected.plan.layers.empty() || !collected.plan.surfaces.empty();
    if (collected.role == Role::generator && draws && collected.outputs.type == no_value &&
        collected.outputs.sdf == no_value) {
        collected.outputs.sdf = lowering.builder().id_of(far_distance);  // There is no ground.
    }
    if (collected.outputs.type == no_value &&
        (collected.outputs.sdf == no_value || collected.role == Role::pass)) {
        return fail("it makes no voxels; add ", is_pass ? "" : "an OutputSDF or ",
                    "an OutputType node");
    }
    WorldPlan& plan = collected.plan;
    Tape tape = lowering.builder().take();
    Tape whole = plan.has_values() ? tape : Tape();
    Program program = finish_program(std::move(tape), collected.outputs, options);
    return Compiled{std::move(program), std::move(plan), std::move(whole)};
}

/// Declares every provider, and returns the nodes that are yet to run.
Result<Executions> declare(const ResolvedGraph& graph, Lowering& lowering) {
    KARST_ASSIGN(Executions executions, find_executions(graph, lowering));
    for (const NodeRef& node : executions) {
        KARST_TRY(lowering.lower(node, declare_step));
    }
    sort_providers(lowering.collected().channels);
    return executions;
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
    const Role role = lowering.collected().role;
    if (graph.precision == Precision::doubles && (role == Role::pass || role == Role::tiles)) {
        return fail("passes and tiles compute in floats; remove \"precision\"");
    }
    KARST_ASSIGN(const Executions executions, declare(graph, lowering));
    for (NodeIndex node = 0; node < graph.nodes.size(); ++node) {
        if (graph.nodes[node].definition->writes_voxels) {
            KARST_TRY(lowering.lower({0, node}, 0));
        }
    }
    for (const NodeRef& node : executions) {
        KARST_TRY(lowering.lower(node, run_step));
    }
    fold_in_air(lowering);
    std::vector<Outputs::Layer>& layers = lowering.collected().outputs.layers;
    std::sort(layers.begin(), layers.end(),
              [](const auto& a, const auto& b) { return a.material < b.material; });
    return {};
}

Program finish_program(Tape tape, Outputs outputs, const EvaluationOptions& options) {
    std::vector<ValueId> roots;
    outputs.collect(ChannelSet::all(), roots);
    if (tape.precision == Precision::doubles) {
        outputs.renumber(place_doubles(tape, roots));
        outputs.collect(ChannelSet::all(), roots);
    }
    outputs.renumber(schedule(tape, roots));
    return {std::move(tape), std::move(outputs), options};
}

Result<Compiled> compile(const Graph& graph, CompileSettings settings) {
    KARST_ASSIGN(const auto resolved, resolve(graph));
    return within(graph.name, compile_resolved(*resolved, std::move(settings)));
}

Result<Compiled> compile_channel(Graph graph, CompileSettings settings,
                                 const std::string& channel) {
    const std::string query =
        graph.add("(the host's query)", "QueryChannel", {{"channel", channel}});
    graph.add("(its distance)", "GetSurfaceDistance", {{"surface", query}});
    KARST_ASSIGN(const auto resolved, resolve(graph));
    const auto lower = [&]() -> Result<Compiled> {
        KARST_ASSIGN(settings.parameters, check_parameters(*resolved, settings.parameters));
        Lowering lowering(*resolved, settings);
        KARST_TRY(declare(*resolved, lowering));
        KARST_ASSIGN(const Value value,
                     lowering.lower({0, static_cast<NodeIndex>(graph.nodes.size() - 1)}, 0));
        const ValueId distance = lowering.builder().id_of(tame(value.number()));
        return Compiled{
            finish_program(lowering.builder().take(), {.sdf = distance}, settings.evaluation),
            {},
            {}};
    };
    return within(graph.name, lower());
}

}  // namespace karst::graph
