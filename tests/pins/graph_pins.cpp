// The pins that need no file but those of graphs, and so run in a build without karst::formats.
#include "karst/generators/graph_generator.hpp"
#include "karst/graph/graph_json.hpp"
#include "pins/pins.hpp"
#include "support/results.hpp"

namespace karst::test {
namespace {

/// The voxels and meshes of graphs that were dealt at random, and of some at the limits of floats.
Hashes hash_random_graphs() {
    Hashes hashes;
    for (const std::string& line : frozen_lines("pins-1/graphs.jsonl")) {
        const std::string name = "graph-" + std::to_string(hashes.size() / 2 + 1);
        Terrain terrain =
            without_threads({must(GraphGenerator::create(must(graph_from_json(line))))});
        hashes[name + "/voxels"] = hash_voxels(terrain.snapshot(), {3, -2, 5}, 12);
        hashes[name + "/meshes"] = hash_view(terrain, {{8, 0, 8}, 7}).meshes.text();
    }
    return hashes;
}

INSTANTIATE_TEST_SUITE_P(OfGraphs, Pins,
                         testing::Values(Subject{"RandomGraphs", hash_random_graphs, 208}));

}  // namespace
}  // namespace karst::test
