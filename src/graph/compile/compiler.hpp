// From a graph to a program.
#pragma once

#include <map>
#include <string>

#include "graph/compile/lowering.hpp"

namespace karst::graph {

/// Values for parameters, by name. "call/name" reaches one inside the function of node "call".
using ParameterValues = std::map<std::string, double>;

/// The same values under their exact names. Fails on an unknown name or a value out of range.
[[nodiscard]] Result<ParameterValues> check_parameters(const ResolvedGraph& graph,
                                                       const ParameterValues& values);

/// Lowers every output node of the top graph into `lowering.outputs()`.
[[nodiscard]] Result<> lower_outputs(const ResolvedGraph& graph, Lowering& lowering);

/// Strips and orders a tape for its outputs.
[[nodiscard]] Program finish_program(Tape tape, Outputs outputs, const EvaluationOptions& options);

[[nodiscard]] Result<Program> compile(const Graph& graph, const ParameterValues& parameters,
                                      const EvaluationOptions& options,
                                      Role role = Role::generator);

}  // namespace karst::graph
