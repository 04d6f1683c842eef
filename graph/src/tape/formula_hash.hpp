// Hashes of what a tape computes.
#pragma once

#include <functional>

#include "graph/src/tape/routine.hpp"
#include "graph/src/tape/tape.hpp"

namespace karst::graph {

class Program;

/// A hash of each value's formula, whatever the order of the tape.
[[nodiscard]] std::vector<std::uint64_t> hash_values(const Tape& tape,
                                                     const ResourceHash& hash_resource);

/// Of the formulas of a program's voxels, and of all data that they read. It is the same in every
/// run. Saves hold it: see `formula_scheme` in terrain/src/fingerprint.cpp before changing it.
[[nodiscard]] std::uint64_t hash_formulas(const Program& program);

/// Of the formulas of all its outputs, for a routine that runs it.
[[nodiscard]] std::uint64_t hash_outputs(const Program& program, const ResourceHash& hash_resource);

/// For data of any size.
[[nodiscard]] std::uint64_t hash_floats(std::span<const float> values);
[[nodiscard]] std::uint64_t hash_doubles(std::span<const double> values);

}  // namespace karst::graph
