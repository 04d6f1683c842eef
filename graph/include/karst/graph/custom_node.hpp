// Kinds of node that a host adds. examples/custom_nodes.cpp has one of each sort.
#pragma once

#include <array>
#include <functional>
#include <span>

#include "karst/graph/node_library.hpp"
#include "karst/graph/scalar.hpp"

namespace karst {

/// What a custom node may ask for while it is compiled.
class NodeInputs {
public:
    using Scalar = graph::Scalar;

    /// Where the node is asked for its value.
    [[nodiscard]] virtual std::array<Scalar, 3> position() = 0;

    [[nodiscard]] virtual Scalar number(std::string_view pin) = 0;
    [[nodiscard]] virtual std::array<Scalar, 3> vector(std::string_view pin) = 0;

    /// An input as it is at another position.
    [[nodiscard]] virtual Scalar number_at(std::string_view pin,
                                           const std::array<Scalar, 3>& position) = 0;

    /// An input, with a datum that every node which feeds it can read.
    [[nodiscard]] virtual Scalar number_with(std::string_view pin, std::string_view datum,
                                             Scalar value) = 0;

    /// If no node provides it, compiling fails, and tells the author to add a `provider` node.
    [[nodiscard]] virtual Scalar datum(std::string_view name, std::string_view provider) = 0;

protected:
    ~NodeInputs() = default;
};

/// A node whose outputs are numbers. Give it one of `lower`, `evaluate`, `lower_all` and
/// `evaluate_all`; the first two are short forms for a node with one output.
struct CustomNode {
    std::string name;
    std::vector<PinInfo> inputs;  ///< Numbers or vectors.

    /// Writes the node as arithmetic, which gives it vector speed and bounds. It may be called
    /// several times, and must ask for its inputs whatever their values.
    std::function<graph::Scalar(NodeInputs&)> lower;

    /// Computes a batch, from up to three inputs that are numbers. Many threads call it at once.
    /// It must give the same bits for the same inputs.
    std::function<void(const std::array<const float*, 3>& inputs, std::span<float> results)>
        evaluate;
    /// Optional with `evaluate`: a range that holds its results. Without one, nothing is pruned.
    std::function<Interval(const std::array<Interval, 3>& inputs)> bounds;

    std::string description{};  ///< For editors, like the descriptions and ranges of its pins.

    /// The names of the outputs of `lower_all` or `evaluate_all`. With none, there is one: "out".
    std::vector<std::string> outputs{};
    /// Like `lower`, with a scalar for each output.
    std::function<std::vector<graph::Scalar>(NodeInputs&)> lower_all{};
    /// Like `evaluate`, for any number of inputs. It gets an array of `count` numbers for each
    /// input, three for a vector, and fills one for each output.
    std::function<void(std::span<const float* const> inputs, std::span<float* const> outputs,
                       std::size_t count)>
        evaluate_all{};
    /// Optional with `evaluate_all`: from a range for each of those arrays, one for each output.
    std::function<void(std::span<const Interval> inputs, std::span<Interval> outputs)> bounds_all{};
};

/// For Graph::custom_nodes and load_world(). Fails if a name is taken or a node is incomplete.
[[nodiscard]] Result<std::shared_ptr<const CustomNodes>> make_custom_nodes(
    std::vector<CustomNode> nodes);

}  // namespace karst
