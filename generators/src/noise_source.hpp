// A NoiseSource as nodes.
#pragma once

#include "graph/src/document/unique_names.hpp"
#include "karst/generators/builtin_graphs.hpp"

namespace karst::generators {

/// Adds a noise node called `name`, and before it any nodes that shift and warp its point.
/// `point` has an argument for each axis.
void add_noise(Graph& graph, graph::UniqueNames& names, const std::string& name,
               const NoiseSource& source, std::vector<Argument> point);

/// The inputs of a warp node at a point, leaving out those at their defaults.
[[nodiscard]] std::vector<NodeInput> inputs_at(const std::vector<Argument>& point,
                                               const WarpSettings& warp);

}  // namespace karst::generators
