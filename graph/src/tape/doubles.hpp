// Which values of a graph in double precision are kept in doubles.
#pragma once

#include <span>
#include <vector>

#include "graph/src/tape/tape.hpp"

namespace karst::graph {

/// Rewrites a tape whose precision is `doubles`, so that each instruction works on floats or on
/// doubles, with conversions between them. What `roots` do not need is left out. Returns the new
/// place of each root, which is a float, and no_value for all other values.
std::vector<ValueId> place_doubles(Tape& tape, std::span<const ValueId> roots);

}  // namespace karst::graph
