// Matching a node's arguments to its pins.
#pragma once

#include "graph/src/compile/link_table.hpp"

namespace karst::graph {

/// Fails unless the argument, taken as it stands rather than as a link, suits the pin.
[[nodiscard]] Result<> check_literal(const PinInfo& pin, const Argument& argument);

[[nodiscard]] std::string describe_missing(const PinInfo& pin);

/// Gives each of the node's inputs its source.
[[nodiscard]] Result<> bind_pins(ResolvedNode& node, const LinkTable& links,
                                 std::span<const ResolvedNode> nodes);

/// What a list of numbers is depends on the pin.
[[nodiscard]] PinType type_of(const Argument& argument, PinType wanted);

}  // namespace karst::graph
