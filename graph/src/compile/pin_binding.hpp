// Matching a node's arguments to its pins.
#pragma once

#include "graph/src/compile/link_table.hpp"

namespace karst::graph {

/// Fails unless the argument, taken as it stands rather than as a link, suits the pin.
[[nodiscard]] Result<> check_literal(const PinInfo& pin, const Argument& argument);

[[nodiscard]] std::string describe_missing(const PinInfo& pin);

/// Whether a string on such a pin is a link.
[[nodiscard]] bool takes_links(PinType type);

/// Makes one of the node's arguments the source of its pin.
[[nodiscard]] Result<> bind_input(ResolvedNode& node, const NodeInput& input,
                                  const LinkTable& links, std::span<const ResolvedNode> nodes);

/// After those, finds the source of a pin if it was given none.
[[nodiscard]] Result<> bind_fallback(ResolvedNode& node, std::size_t index, const LinkTable& links,
                                     std::span<const ResolvedNode> nodes);

/// The input that a node passes on to an output while it is bypassed, if there is one.
[[nodiscard]] std::optional<std::size_t> passed_input(const ResolvedNode& node, std::size_t output);

/// What a list of numbers is depends on the pin.
[[nodiscard]] PinType type_of(const Argument& argument, PinType wanted);

}  // namespace karst::graph
