// A graph whose names have been looked up and checked.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "graph/src/compile/expression.hpp"
#include "graph/src/compile/faults.hpp"
#include "graph/src/nodes/node_definition.hpp"

namespace karst::graph {

using NodeIndex = std::uint32_t;

/// Where an input pin gets its value.
struct Source {
    enum class Kind : std::uint8_t {
        missing,    ///< Not given, and the pin has no fallback.
        literal,    ///< `literal` holds it.
        choice,     ///< `index` is its place among the pin's choices.
        link,       ///< Output `pin` of node `index`.
        parameter,  ///< Parameter `index` of the graph.
        position,   ///< Axis `index` of the query, or with 3, all of them.
        cut,        ///< A link that was cut to break a cycle, which has been reported.
    };

    Kind kind = Kind::missing;
    bool given = false;  ///< Whether the document says so, rather than the pin's fallback.
    std::uint32_t index = 0;
    std::uint32_t pin = 0;
    const Argument* literal = nullptr;
    PinType type = PinType::number;  ///< Of a parameter.
};

struct ResolvedGraph;

struct ResolvedNode {
    const Node* node = nullptr;
    const NodeDefinition* definition = nullptr;
    std::span<const PinInfo> inputs;
    std::span<const PinInfo> outputs;
    std::vector<Source> sources;  ///< One for each input.

    bool is_opaque = false;  ///< A fault hides which pins it has. Any link to it is taken as sound.

    std::optional<Expression> expression;
    std::vector<PinInfo> expression_pins;
    std::shared_ptr<const ResolvedGraph> function;
    std::uint32_t caller_pin =
        0;  ///< For a function's input node: the pin of a call that feeds it.
};

/// Points into its Graph, which must outlive it.
struct ResolvedGraph {
    const Graph* graph = nullptr;
    std::vector<ResolvedNode> nodes;

    /// The pins of a node that calls it: the Function node's own, the inputs, the parameters.
    std::vector<PinInfo> call_inputs;
    std::vector<PinInfo> call_outputs;
    std::vector<NodeIndex> output_nodes;  ///< One for each of call_outputs.

    Precision precision = Precision::floats;  ///< The highest of its own and its functions'.
    std::size_t nesting = 0;                  ///< How deep the functions below it go.
    std::size_t expanded_nodes = 0;           ///< With every call replaced by its function's nodes.

    [[nodiscard]] std::size_t pin_of_parameter(std::size_t parameter) const {
        return call_inputs.size() - graph->parameters.size() + parameter;
    }
};

/// Many nodes lower to no operation, but each takes time, so they have a limit too.
inline constexpr std::size_t max_expanded_nodes = 4 * max_graph_operations;

[[nodiscard]] std::string describe_too_large();

/// With `faults`, it fails only for a graph that is too large, or whose functions nest too deep.
[[nodiscard]] Result<std::shared_ptr<const ResolvedGraph>> resolve(const Graph& graph,
                                                                   Faults* faults = nullptr);

}  // namespace karst::graph
