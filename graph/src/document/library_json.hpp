// The node library as JSON, for programs in other languages.
#pragma once

#include "graph/src/document/json.hpp"
#include "karst/graph/node_library.hpp"

namespace karst::graph {

/// Null if the pin has no default that JSON can say in a few words.
[[nodiscard]] Json default_of(const PinInfo& pin);

[[nodiscard]] JsonObject describe_pin(const PinInfo& pin);
[[nodiscard]] JsonObject describe_node(const NodeInfo& node);

}  // namespace karst::graph
