// Graphs as JSON; docs/graphs.md has the format. To read a file with the images and functions
// that it names, see load_world() in karst::formats.
#pragma once

#include <string>
#include <string_view>

#include "karst/graph/graph.hpp"

namespace karst {

/// Reads and checks a graph that names no other file. Errors start with `name`.
[[nodiscard]] Result<Graph> graph_from_json(std::string_view text, std::string name = "graph",
                                            std::shared_ptr<const CustomNodes> custom_nodes = {});

/// One self-contained document, with functions and images inline. Fails if check_graph() does.
[[nodiscard]] Result<std::string> graph_to_json(const Graph& graph);

}  // namespace karst
