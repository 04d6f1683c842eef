// The tables in which a document lists points and splines.
#pragma once

#include "graph/src/nodes/node_context.hpp"
#include "graph/src/points/point_list.hpp"
#include "graph/src/routines/spline_set.hpp"

namespace karst::graph {

/// From the pins "rows" and "columns". Null if the node has failed.
[[nodiscard]] std::shared_ptr<const points::PointList> read_point_list(NodeContext& node);

/// From the pins "spline" and "width".
[[nodiscard]] std::vector<Spline> read_splines(NodeContext& node);

}  // namespace karst::graph
