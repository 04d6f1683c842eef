// Refusing nodes that feed themselves.
#pragma once

#include "graph/src/compile/resolved_graph.hpp"

namespace karst::graph {

/// The error shows the chain. Takes linear time and no stack.
[[nodiscard]] Result<> check_for_cycles(std::span<const ResolvedNode> nodes);

}  // namespace karst::graph
