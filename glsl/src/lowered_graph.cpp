#include "glsl/src/lowered_graph.hpp"

#include "core/src/fail.hpp"
#include "graph/src/compile/compiler.hpp"
#include "graph/src/document/graph_errors.hpp"

namespace karst::glsl {
namespace {

void list_outputs(const graph::Collected& collected, bool is_distance_only, LoweredGraph& lowered) {
    const auto add = [&](std::string name, graph::ValueId value) {
        if (value != graph::no_value) {
            lowered.output_names.push_back(std::move(name));
            lowered.outputs.push_back(value);
        }
    };
    add("sdf", collected.outputs.sdf);
    if (is_distance_only) {
        return;
    }
    add("type", collected.outputs.type);
    add("material", collected.outputs.material);
    for (const graph::Outputs::Layer& layer : collected.outputs.layers) {
        add(concat("weight ", static_cast<int>(layer.material)), layer.weight);
    }
    for (const auto& [name, value] : collected.plan.attributes) {
        add("attribute " + name, value);
    }
    for (const graph::PlannedSurface& surface : collected.plan.surfaces) {
        add("surface " + surface.layer.name, surface.distance);
    }
}

/// The node, after the calls that lead to it.
std::string place_of_answer(const graph::Lowering& lowering, std::uint32_t answer) {
    const graph::Request& request = lowering.answers()[answer].request;
    std::string place = graph::place_of(*lowering.node_of(request).node);
    for (const graph::Scope* scope = &lowering.scopes()[request.scope]; scope->call != nullptr;
         scope = &lowering.scopes()[scope->caller_scope]) {
        place = placed(graph::place_of(*scope->call->node), place);
    }
    return place;
}

}  // namespace

Result<LoweredGraph> lower_graph(const graph::ResolvedGraph& graph, const GlslSettings& settings,
                                 const std::set<std::string>& uniforms) {
    graph::Lowering lowering(graph, {.parameters = settings.parameters,
                                     .environment = settings.environment,
                                     .uniforms = uniforms});
    KARST_TRY(graph::lower_outputs(graph, lowering));
    LoweredGraph lowered;
    list_outputs(lowering.collected(), settings.is_distance_only, lowered);
    if (lowered.outputs.empty()) {
        return fail(settings.is_distance_only ? "it has no distance" : "it has no output",
                    "; add an OutputSDF node");
    }
    lowered.recipes = find_noise_recipes(lowering);
    lowered.tape = lowering.builder().take();
    const std::vector<graph::ValueId> new_ids = graph::schedule(lowered.tape, lowered.outputs);
    for (graph::ValueId& output : lowered.outputs) {
        output = new_ids[output];
    }
    for (const graph::Instruction& instruction : lowered.tape.instructions) {
        if (!lowered.places.contains(instruction.origin)) {
            lowered.places[instruction.origin] = place_of_answer(lowering, instruction.origin);
        }
    }
    return lowered;
}

}  // namespace karst::glsl
