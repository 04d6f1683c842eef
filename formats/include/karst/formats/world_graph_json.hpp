// Writing tile graphs for WorldGraph. load_world() reads its files.
#pragma once

#include <string>

#include "karst/generators/graph_generator.hpp"

namespace karst {

/// One pass of a TileGenerator as WorldGraph's JSON, which gives the same tiles. Parameters become
/// constants. Fails, naming the node, if the graph has one that WorldGraph lacks.
[[nodiscard]] Result<std::string> to_world_graph_json(const Graph& graph,
                                                      const ParameterValues& parameters = {});

}  // namespace karst
