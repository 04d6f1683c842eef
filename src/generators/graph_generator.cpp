#include "karst/generators/graph_generator.hpp"

#include "core/fail.hpp"
#include "graph/compile/compiler.hpp"
#include "graph/run/block_evaluator.hpp"
#include "graph/run/point_evaluator.hpp"

namespace karst {

struct GraphGenerator::State {
    State(std::shared_ptr<const Graph> source, ParameterValues values, graph::Program compiled)
        : graph(std::move(source)), parameters(std::move(values)), program(std::move(compiled)) {}

    std::shared_ptr<const Graph> graph;
    ParameterValues parameters;
    graph::Program program;
    graph::PlaneCache planes;
};

GraphGenerator::GraphGenerator(std::unique_ptr<State> state) : state_(std::move(state)) {}

GraphGenerator::~GraphGenerator() = default;

Result<GraphGenerator::Pointer> GraphGenerator::create(Graph graph, ParameterValues parameters,
                                                       const EvaluationOptions& options) {
    return compile(std::make_shared<const Graph>(std::move(graph)), std::move(parameters), options);
}

Result<GraphGenerator::Pointer> GraphGenerator::with_parameters(
    const ParameterValues& changes) const {
    KARST_ASSIGN(const auto resolved, graph::resolve(graph()));
    KARST_ASSIGN(ParameterValues parameters,
                 within(graph().name, graph::check_parameters(*resolved, changes)));
    KARST_ASSIGN(ParameterValues earlier, graph::check_parameters(*resolved, state_->parameters));
    parameters.merge(earlier);
    return compile(state_->graph, std::move(parameters), state_->program.options());
}

Result<GraphGenerator::Pointer> GraphGenerator::compile(std::shared_ptr<const Graph> graph,
                                                        ParameterValues parameters,
                                                        const EvaluationOptions& options) {
    KARST_ASSIGN(graph::Program program, graph::compile(*graph, parameters, options));
    return Pointer(new GraphGenerator(
        std::make_unique<State>(std::move(graph), std::move(parameters), std::move(program))));
}

const Graph& GraphGenerator::graph() const {
    return *state_->graph;
}

ChannelSet GraphGenerator::channels() const {
    return state_->program.outputs().channels();
}

void GraphGenerator::sample(std::span<const Vec3> points, VoxelBuffer& out) const {
    graph::evaluate_points(state_->program, points, out);
}

void GraphGenerator::generate(const BlockRequest& block, VoxelBuffer& out) const {
    if (state_->program.options().buffer_processing) {
        graph::evaluate_block(state_->program, block, state_->planes, out);
    } else {
        Generator::generate(block, out);
    }
}

Interval GraphGenerator::sdf_bounds(const Box& box) const {
    return graph::bound_sdf(state_->program, box);
}

}  // namespace karst
