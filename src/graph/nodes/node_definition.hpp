// What a kind of node is: its pins, a line of documentation, and how it lowers.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "karst/graph/node_library.hpp"

namespace karst::graph {

class NodeContext;
class Value;

/// The nodes that the compiler has to know about, because they shape a node's pins.
enum class NodeForm : std::uint8_t { fixed, expression, call, function_input, function_output };

struct NodeDefinition : NodeInfo {
    /// Gives the value of the output that `node` is asked for. It may run more than once.
    using Lower = Value (*)(NodeContext& node);

    Lower lower = nullptr;
    NodeForm form = NodeForm::fixed;
    bool writes_voxels = false;  ///< Lowering starts from these.
};

/// Collects the definitions of one group after another.
class NodeRegistry {
public:
    void start_group(std::string_view name) { group_ = name; }

    /// Defines a node with one output, "out"; change the result for any other.
    NodeDefinition& add(std::string_view name, std::string_view description,
                        std::vector<PinInfo> inputs, NodeDefinition::Lower lower);

    [[nodiscard]] std::span<const NodeDefinition> definitions() const { return definitions_; }

private:
    std::string_view group_;
    std::vector<NodeDefinition> definitions_;
};

// Pins, for writing definitions.
[[nodiscard]] PinInfo number(std::string_view name, double fallback = 0);
[[nodiscard]] PinInfo position(std::string_view name, std::string_view axis);
[[nodiscard]] PinInfo vector(std::string_view name);
[[nodiscard]] PinInfo constant(std::string_view name, double fallback);
[[nodiscard]] PinInfo integer(std::string_view name, int fallback);
[[nodiscard]] PinInfo choice(std::string_view name, std::vector<std::string_view> choices,
                             std::size_t fallback = 0);
[[nodiscard]] PinInfo required(std::string_view name, PinType type);

/// Position pins, x and y for 2 axes or x, y and z for 3, and then `others`. In 2D, y is world z.
[[nodiscard]] std::vector<PinInfo> at_position(std::size_t axes, std::vector<PinInfo> others = {});

/// Output pins that are numbers.
[[nodiscard]] std::vector<PinInfo> numbers(std::initializer_list<std::string_view> names);

void add_input_output_nodes(NodeRegistry& registry);
void add_math_nodes(NodeRegistry& registry);
void add_sdf_nodes(NodeRegistry& registry);
void add_noise_nodes(NodeRegistry& registry);
void add_lookup_nodes(NodeRegistry& registry);
void add_structure_nodes(NodeRegistry& registry);

/// By name or alias, in any letter case. The error has the nearest name.
[[nodiscard]] Result<const NodeDefinition*> find_node_definition(std::string_view type);

/// By exact name, or else in another letter case. The error has the nearest name.
[[nodiscard]] Result<std::uint32_t> find_pin(std::span<const PinInfo> pins, std::string_view name);

}  // namespace karst::graph
