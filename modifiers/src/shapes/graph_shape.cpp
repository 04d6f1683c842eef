#include "karst/modifiers/graph_shape.hpp"

#include "core/src/fail.hpp"
#include "core/src/voxel_range.hpp"
#include "graph/src/compile/compiler.hpp"
#include "graph/src/run/point_evaluator.hpp"

namespace karst {

Result<GraphShape::Pointer> GraphShape::create(Graph graph, const Box& bounds,
                                               ParameterValues parameters) {
    return public_call([&]() -> Result<Pointer> {
        if (!is_in_world(bounds)) {
            return fail(placed(graph.name, concat("its bounds must be numbers within ",
                                                  max_coordinate, " of 0, with min below max")));
        }
        KARST_ASSIGN(
            graph::Program program,
            graph::compile(graph, {parameters, {}, {}, graph::Role::shape})
                .map([](graph::Compiled compiled) { return std::move(compiled.program); }));
        if (!program.outputs().channels().sdf) {
            return fail(placed(graph.name, "a shape needs a distance; add an OutputSDF node"));
        }
        GraphShape shape;
        shape.graph_ = std::move(graph);
        shape.bounds_ = bounds;
        shape.parameters_ = std::move(parameters);
        shape.program_ = std::make_shared<const graph::Program>(std::move(program));
        return std::make_shared<const GraphShape>(std::move(shape));
    });
}

void GraphShape::evaluate(const std::array<const float*, 4>& inputs,
                          std::span<float> distances) const {
    const StandardFloats standard_floats;
    graph::evaluate_distances(*program_, inputs, distances);
}

}  // namespace karst
