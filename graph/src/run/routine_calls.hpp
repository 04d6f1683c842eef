// Between a machine's buffers and the plain arrays that a routine takes.
#pragma once

#include "graph/src/run/machine.hpp"

namespace karst::graph {

/// Computes `count` values of each result, from `first` on. `id` is the instruction's place.
void compute_routine(Machine& machine, const Instruction& instruction, ValueId id,
                     std::size_t first, std::size_t count);

/// For each result, `ranges` gets Machine::box_capacity() least values, and as many greatest.
void bound_routine(Machine& machine, const Instruction& instruction, std::size_t box_count,
                   float* ranges);

}  // namespace karst::graph
