// Reading what a pin or a parameter is given.
#pragma once

#include "graph/src/document/graph_format.hpp"
#include "graph/src/nodes/node_definition.hpp"

namespace karst::graph {

/// That of the pin which a node's key names. The further pins of some nodes take numbers,
/// but for those that are parameters of the `function` which it calls.
[[nodiscard]] PinType type_of_key(const NodeDefinition& definition, std::string_view key,
                                  const Graph* function = nullptr);

/// For a pin of any type but `function`. {"parameter": name} gives that name.
[[nodiscard]] Result<Argument> read_argument(const Json& json, PinType type,
                                             const GraphFiles& files);

/// An error of reading a node's key, as the node's own.
[[nodiscard]] Error explain_argument_error(const NodeDefinition& definition, std::string_view key,
                                           const Error& error);

[[nodiscard]] Result<Parameter> read_parameter(const JsonMember& member,
                                               const GraphFiles& files = {});

}  // namespace karst::graph
