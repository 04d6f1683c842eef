// The faults that readers and the compiler both report.
#pragma once

#include <span>
#include <string>

#include "karst/graph/graph.hpp"

namespace karst::graph {

/// Such as: node "hills" (Noise2D).
[[nodiscard]] std::string place_of(const Node& node);

[[nodiscard]] Result<> check_node_count(std::size_t count);

/// `depth` is 1 inside a function that the top graph calls.
[[nodiscard]] Result<> check_nesting(std::size_t depth);

/// For a call of `name` while it is among `calls`, which are outermost first.
[[nodiscard]] std::string describe_recursion(std::span<const std::string> calls,
                                             const std::string& name);

/// Names joined by arrows, with the middle left out of a long chain.
[[nodiscard]] std::string describe_chain(std::span<const std::string> names);

}  // namespace karst::graph
