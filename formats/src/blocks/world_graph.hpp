// The JSON of WorldGraph, a generator of tile grids.
#pragma once

#include "graph/src/document/json.hpp"
#include "karst/graph/graph.hpp"

namespace karst::formats {

/// Whether its "nodes" are a list, where Karst's have names.
[[nodiscard]] bool is_world_graph(const graph::Json& json);

/// Nodes are named by their ids. WorldGraph does not store which one is the output: it is the one
/// that feeds no other, or with a warning the last of those.
[[nodiscard]] Result<Graph> import_world_graph(const graph::Json& json, const std::string& name,
                                               std::vector<std::string>& warnings);

/// Makes a node's value, rounded towards 0, the graph's type.
[[nodiscard]] Result<> set_tile_output(Graph& graph, const std::string& node);

}  // namespace karst::formats
