// A graph as a Graphviz drawing.
#pragma once

#include <span>
#include <string>

#include "graph/src/inspect/inspection.hpp"

namespace karst::graph {

/// The top graph's nodes and links in the DOT language. Nodes show their ranges, and those that
/// are skipped or unused are grey.
[[nodiscard]] Result<std::string> to_dot(const Graph& graph, std::span<const PinRange> ranges);

}  // namespace karst::graph
