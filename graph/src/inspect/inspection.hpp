// What a graph does, node by node.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "graph/src/compile/compiler.hpp"
#include "graph/src/run/machine.hpp"
#include "karst/core/block_request.hpp"

namespace karst::graph {

/// An output pin, or the value that a node without outputs takes in.
struct PinProbe {
    std::string node;  ///< With the calls that lead to it: "call/node".
    std::string type;
    std::string pin;  ///< Empty unless the node has several.
    ValueId value = no_value;
    std::uint32_t output = 0;  ///< Its place among the node's outputs.

    [[nodiscard]] std::string label() const { return pin.empty() ? node : node + '.' + pin; }
};

/// The whole value of such a pin, where its own graph is asked for a value.
struct PinValue {
    std::string node;  ///< As in PinProbe.
    std::string pin;   ///< Empty for a node without outputs.
    const Node* source = nullptr;
    std::uint32_t output = 0;
    PinType type = PinType::number;
    bool is_constant = false;
    bool varies_with_height = false;
    std::vector<ValueId>
        parts;  ///< Of a surface, its distance. Empty if it is not made of numbers.
};

/// What a pass reads while it is run on a block. It need last only until the next call.
using PreviousPassFor = std::function<PreviousPass*(const BlockRequest&)>;

enum class PinState : std::uint8_t {
    computed,
    constant,  ///< The same all over the box.
    skipped,   ///< It cannot affect an output in the box.
    unused,    ///< It feeds no output anywhere.
};

[[nodiscard]] std::string_view to_string(PinState state);

struct PinRange {
    const PinProbe* probe = nullptr;
    Interval range;
    PinState state = PinState::computed;
};

struct NodeTime {
    std::string node;
    std::string type;
    std::chrono::nanoseconds own{0};
    std::chrono::nanoseconds total{0};  ///< For a call, with the nodes of its function.
};

/// Blocks to time a graph on: at most `per_side` along each axis, at the finest LOD at which those
/// cover the box.
[[nodiscard]] std::vector<BlockRequest> blocks_over(const Box& box, int per_side);

/// A graph compiled so that every pin keeps a value, connected to an output or not.
class Inspection {
public:
    [[nodiscard]] static Result<Inspection> create(const Graph& graph, CompileSettings settings);

    /// For an unfinished graph. The pins that a fault spoils are left out.
    [[nodiscard]] static Result<Inspection> create(const ResolvedGraph& graph,
                                                   CompileSettings settings, Faults* faults);

    /// How many faults there were once the outputs had been lowered. No output meets the rest.
    [[nodiscard]] std::size_t faults_of_outputs() const { return faults_of_outputs_; }

    [[nodiscard]] std::span<const PinValue> values() const { return values_; }

    /// Gives these as its Outputs::values.
    [[nodiscard]] Program program_for(std::vector<ValueId> values) const;
    [[nodiscard]] const Program& outputs_program() const { return outputs_only_; }

    /// Inputs come before the nodes that they feed. Vectors have one for each part.
    [[nodiscard]] std::span<const PinProbe> probes() const { return probes_; }

    [[nodiscard]] std::vector<PinRange> ranges(const Box& box,
                                               PreviousPass* previous = nullptr) const;

    /// The time that computing voxels takes in each node, slowest first. An operation that
    /// several nodes share counts for the first.
    [[nodiscard]] std::vector<NodeTime> profile(std::span<const BlockRequest> blocks,
                                                const PreviousPassFor& previous = {}) const;

    /// The instructions that the outputs need, one a line.
    [[nodiscard]] std::string tape_text() const;

    /// The true values of a pin, named as by PinProbe::label().
    [[nodiscard]] Result<std::vector<float>> sample(std::string_view pin,
                                                    std::span<const Vec3> points) const;

private:
    struct Origin {
        std::string node;
        std::string type;
    };

    Inspection(Tape lowered, const Outputs& outputs, const EvaluationOptions& options)
        : lowered_(std::move(lowered)),
          outputs_(outputs),
          outputs_only_(finish_program(lowered_, outputs, options)) {}

    Tape lowered_;  ///< What the probes refer to.
    Outputs outputs_;
    Program outputs_only_;  ///< As a generator runs it.
    std::vector<PinProbe> probes_;
    std::vector<PinValue> values_;
    std::vector<Origin> origins_;
    std::size_t faults_of_outputs_ = 0;
};

}  // namespace karst::graph
