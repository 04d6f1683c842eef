// What is pinned. Each function computes its hashes afresh, on the calling thread alone.
#pragma once

#include <map>
#include <string>

namespace karst::test {

/// By names such as "hills/meshes".
using Hashes = std::map<std::string, std::string>;

/// Those that the first release gave, from tests/frozen/pins-1. Those in pins-2 correct or add to
/// them.
[[nodiscard]] Hashes pinned_hashes();

/// The voxels, meshes, collision meshes and instances of each world in examples/worlds.
[[nodiscard]] Hashes hash_example_worlds();

/// The voxels and meshes of graphs that were dealt at random, and of some at the limits of floats.
[[nodiscard]] Hashes hash_random_graphs();

/// The results, voxels, meshes and save of a run of edits, on smooth and on blocky ground.
[[nodiscard]] Hashes hash_edits();

/// All that the frozen saves of format 2 show. Their smooth world's noise depends on the LOD.
[[nodiscard]] Hashes hash_second_save();

}  // namespace karst::test
