// What a kind of node is: its pins, a line of documentation, and how it lowers.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <span>
#include <vector>

#include "graph/src/tape/resource.hpp"
#include "karst/graph/node_library.hpp"
#include "karst/graph/scalar.hpp"

namespace karst::graph {

class NodeContext;
class Value;

/// The nodes that the compiler has to know about, because they shape pins or start things.
enum class NodeForm : std::uint8_t {
    fixed,
    expression,
    call,
    function_input,
    function_output,
    execution
};

struct NodeDefinition : NodeInfo {
    /// Gives the value of the output that `node` is asked for. It may run more than once.
    using Lower = std::function<Value(NodeContext& node)>;

    Lower lower;
    NodeForm form = NodeForm::fixed;
    bool writes_voxels = false;  ///< Lowering starts from these.

    NodeDefinition& gives(PinType type) {
        outputs.front().type = type;
        return *this;
    }
};

/// Collects the definitions of one group after another.
class NodeRegistry {
public:
    void start_group(std::string_view name) { group_ = name; }

    /// Defines a node with one output, "out"; change the result for any other.
    NodeDefinition& add(std::string_view name, std::string_view description,
                        std::vector<PinInfo> inputs, NodeDefinition::Lower lower);

    /// A node that applies a formula to each part of `x`, or of `a` and `b`.
    NodeDefinition& add_formula(std::string_view name, std::string_view description,
                                const std::function<Scalar(Scalar)>& formula);
    NodeDefinition& add_formula(std::string_view name, std::string_view description,
                                const std::function<Scalar(Scalar, Scalar)>& formula);

    /// A node that does something. `run` is called for run_step, or if `all_steps`, for any.
    void add_execution(std::string_view name, std::string_view description,
                       std::vector<PinInfo> inputs, const NodeDefinition::Lower& run,
                       bool all_steps = false);

    [[nodiscard]] const std::deque<NodeDefinition>& definitions() const { return definitions_; }
    [[nodiscard]] std::deque<NodeDefinition>& definitions() { return definitions_; }

private:
    std::string_view group_;
    std::deque<NodeDefinition> definitions_;
};

// Pins, for writing definitions.
[[nodiscard]] PinInfo number(std::string_view name, double fallback = 0);
[[nodiscard]] PinInfo position(std::string_view name, std::string_view axis);
[[nodiscard]] PinInfo vector(std::string_view name, const Vec3d& fallback = Vec3d(0));
[[nodiscard]] PinInfo generic(std::string_view name, double fallback = 0);
/// A vector that is the query's position unless it is given.
[[nodiscard]] PinInfo at_query(std::string_view name);
/// With the plainest value of its type as its fallback: 0, no rotation, or all of space.
[[nodiscard]] PinInfo typed(std::string_view name, PinType type);
[[nodiscard]] PinInfo filter_pin(ImageFilter fallback);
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
void add_query_nodes(NodeRegistry& registry);
void add_trigonometry_nodes(NodeRegistry& registry);
void add_logic_nodes(NodeRegistry& registry);
void add_random_nodes(NodeRegistry& registry);
void add_vector_nodes(NodeRegistry& registry);
void add_spatial_nodes(NodeRegistry& registry);
void add_surface_nodes(NodeRegistry& registry);
void add_channel_nodes(NodeRegistry& registry);
void add_execution_nodes(NodeRegistry& registry);
void add_pass_nodes(NodeRegistry& registry);
void add_point_nodes(NodeRegistry& registry);
void add_stamp_nodes(NodeRegistry& registry);
void add_landscape_nodes(NodeRegistry& registry);

/// Among the pins "a" to "d" that are given.
[[nodiscard]] Value select_by_index(NodeContext& node, Scalar index);

/// Whether a pin's fallback, if it has one, is of its type.
[[nodiscard]] Result<> check_fallback(const PinInfo& pin);

[[nodiscard]] Result<> check_can_be_bypassed(const NodeDefinition& definition);

/// By name or alias, in any letter case. The error has the nearest name.
[[nodiscard]] Result<const NodeDefinition*> find_node_definition(
    std::string_view type, const CustomNodes* custom = nullptr);

/// By exact name, or else in another letter case. The error has the nearest name.
[[nodiscard]] Result<std::uint32_t> find_pin(std::span<const PinInfo> pins, std::string_view name);

}  // namespace karst::graph

struct karst::CustomNodes {
    graph::NodeRegistry registry;
};
