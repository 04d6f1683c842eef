// Refusing nodes that feed themselves.
#pragma once

#include "graph/src/compile/resolved_graph.hpp"

namespace karst::graph {

/// The error shows the chain. With `faults`, each cycle is cut at one of its links. Takes no stack.
[[nodiscard]] Result<> check_for_cycles(ResolvedGraph& graph, Faults* faults);

}  // namespace karst::graph
