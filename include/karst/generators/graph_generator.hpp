// A generator that runs a graph.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "karst/generators/generator.hpp"
#include "karst/graph/evaluation_options.hpp"
#include "karst/graph/graph.hpp"

namespace karst {

/// Values for a graph's parameters, by name. "call/name" reaches a parameter of the function that
/// the node "call" runs.
using ParameterValues = std::map<std::string, double>;

/// A compiled graph. It never changes; to change a running terrain, give it the generator that
/// with_parameters() returns.
class GraphGenerator final : public Generator {
public:
    using Pointer = std::shared_ptr<const GraphGenerator>;

    /// Errors name the graph, the node and the remedy.
    [[nodiscard]] static Result<Pointer> create(Graph graph, ParameterValues parameters = {},
                                                const EvaluationOptions& options = {});

    /// The same graph with these parameters changed, and the others as they are here.
    [[nodiscard]] Result<Pointer> with_parameters(const ParameterValues& changes) const;

    [[nodiscard]] const Graph& graph() const;

    [[nodiscard]] ChannelSet channels() const override;
    void sample(std::span<const Vec3> points, VoxelBuffer& out) const override;
    void generate(const BlockRequest& block, VoxelBuffer& out) const override;
    [[nodiscard]] Interval sdf_bounds(const Box& box) const override;

    ~GraphGenerator() override;

private:
    struct State;
    explicit GraphGenerator(std::unique_ptr<State> state);
    static Result<Pointer> compile(std::shared_ptr<const Graph> graph, ParameterValues parameters,
                                   const EvaluationOptions& options);

    std::unique_ptr<State> state_;
};

}  // namespace karst
