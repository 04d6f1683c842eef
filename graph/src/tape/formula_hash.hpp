// Hashes of what a tape computes.
#pragma once

#include <functional>

#include "graph/src/tape/tape.hpp"

namespace karst::graph {

class Program;

using ResourceHash = std::function<std::uint64_t(const Resource&)>;

/// A hash of each value's formula, whatever the order of the tape.
[[nodiscard]] std::vector<std::uint64_t> hash_values(const Tape& tape,
                                                     const ResourceHash& hash_resource);

/// Of the formulas of a program's voxels, and of all data that they read. It is the same in every
/// run. Saves hold it: see `formula_scheme` in terrain/src/fingerprint.cpp before changing it.
[[nodiscard]] std::uint64_t hash_formulas(const Program& program);

/// For data of any size.
[[nodiscard]] std::uint64_t hash_floats(std::span<const float> values);

}  // namespace karst::graph
