// A graph as a shape.
#pragma once

#include <memory>

#include "karst/generators/graph_generator.hpp"

namespace karst {

namespace graph {
class Program;
}

/// A compiled graph whose OutputSDF is a shape. Its positions and distances are in its own units,
/// before any transform, and so is InputSDF: the distance that is there already. Immutable.
class GraphShape {
public:
    using Pointer = std::shared_ptr<const GraphShape>;

    /// Nothing beyond `bounds` is changed, so leave a few voxels of room round the shape.
    [[nodiscard]] static Result<Pointer> create(Graph graph, const Box& bounds,
                                                ParameterValues parameters = {});

    [[nodiscard]] const Graph& graph() const { return graph_; }
    [[nodiscard]] const Box& bounds() const { return bounds_; }
    [[nodiscard]] const ParameterValues& parameters() const { return parameters_; }

    /// Takes an array for each of x, y, z and InputSDF, as long as `distances`.
    void evaluate(const std::array<const float*, 4>& inputs, std::span<float> distances) const;

private:
    GraphShape() = default;

    Graph graph_;
    Box bounds_;
    ParameterValues parameters_;
    std::shared_ptr<const graph::Program> program_;
};

}  // namespace karst
