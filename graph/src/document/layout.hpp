// Where an editor shows a graph's nodes: the "nodes" of its "layout".
#pragma once

#include "graph/src/document/json.hpp"
#include "karst/graph/graph.hpp"

namespace karst::graph {

/// Of a list of two numbers.
[[nodiscard]] std::optional<glm::dvec2> read_pair(const Json& json);
[[nodiscard]] Json write_pair(const glm::dvec2& pair);

/// No voxel depends on a position, so one that is malformed or names no node is passed over, and
/// an editor then places that node itself.
void read_positions(const Json& body, Graph& graph);

/// Adds a "layout" if any node has a position.
void write_positions(const Graph& graph, JsonObject& body);

}  // namespace karst::graph
