// From a graph to a program.
#pragma once

#include <map>
#include <string>

#include "graph/src/compile/lowering.hpp"

namespace karst::graph {

/// Values for parameters under their exact names. Fails on an unknown name or a value out of range.
[[nodiscard]] Result<ParameterValues> check_parameters(const ResolvedGraph& graph,
                                                       const ParameterValues& values);

/// Lowers every output and execution node of the top graph into `lowering.collected()`.
[[nodiscard]] Result<> lower_outputs(const ResolvedGraph& graph, Lowering& lowering);

/// Strips and orders a tape for its outputs.
[[nodiscard]] Program finish_program(Tape tape, Outputs outputs, const EvaluationOptions& options);

struct Compiled {
    Program program;  ///< For voxels.
    WorldPlan plan;
    Tape whole;  ///< What the plan's values are places on. Empty if it has none.

    [[nodiscard]] Program program_for(Outputs outputs) const {
        return finish_program(whole, std::move(outputs), program.options());
    }
};

[[nodiscard]] Result<Compiled> compile(const Graph& graph, CompileSettings settings);

/// With a channel in place of all the graph's outputs: its number or distance is the distance.
[[nodiscard]] Result<Compiled> compile_channel(Graph graph, CompileSettings settings,
                                               const std::string& channel);

}  // namespace karst::graph
