// What editors and the reference say about each pin of the built-in nodes.
#pragma once

#include "graph/src/nodes/node_definition.hpp"

namespace karst::graph {

/// Gives every pin its description, and its usual range if it takes numbers.
void add_pin_help(NodeRegistry& registry);

}  // namespace karst::graph
