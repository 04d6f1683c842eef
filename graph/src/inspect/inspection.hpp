// What a graph does, node by node.
#pragma once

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

    [[nodiscard]] std::string label() const { return pin.empty() ? node : node + '.' + pin; }
};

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

/// A graph compiled so that every pin keeps a value, connected to an output or not.
class Inspection {
public:
    [[nodiscard]] static Result<Inspection> create(const Graph& graph, CompileSettings settings);

    /// Inputs come before the nodes that they feed. Vectors have one for each part.
    [[nodiscard]] std::span<const PinProbe> probes() const { return probes_; }

    [[nodiscard]] std::vector<PinRange> ranges(const Box& box) const;

    /// The time that computing voxels takes in each node, slowest first. An operation that
    /// several nodes share counts for the first.
    [[nodiscard]] std::vector<NodeTime> profile(std::span<const BlockRequest> blocks) const;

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

    Inspection(Program everything, Program outputs_only)
        : everything_(std::move(everything)), outputs_only_(std::move(outputs_only)) {}

    Program everything_;    ///< What the probes refer to. Each value has a buffer of its own.
    Program outputs_only_;  ///< As a generator runs it.
    std::vector<PinProbe> probes_;
    std::vector<Origin> origins_;
};

}  // namespace karst::graph
