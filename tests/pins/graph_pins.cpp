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

/// Doubles, erosion, rivers with their water, and stamps. Each line of the file has its place here.
Hashes hash_landscapes() {
    const std::vector<std::pair<std::string, Vec3i>> places{
        {"far-noise", {1'000'000'000, 0, -900'000'000}},
        {"eroded-planet", Vec3i(3'678'298)},
        {"eroded-plane", {0, 6, 0}},
        {"rivers", {0, 6, 0}},
        {"stamps", {0, 6, 0}}};
    const std::vector<std::string> lines = frozen_lines("pins-3/graphs.jsonl");
    Hashes hashes;
    for (std::size_t i = 0; i < places.size(); ++i) {
        const auto& [name, center] = places[i];
        Terrain terrain =
            without_threads({must(GraphGenerator::create(must(graph_from_json(lines.at(i)))))});
        const ViewHashes view = hash_view(terrain, {center, 40});
        EXPECT_GT(view.triangles, 100U) << name << " has too little ground to be worth pinning";
        hashes[name + "/voxels"] = hash_voxels(terrain.snapshot(), center, 12);
        hashes[name + "/meshes"] = view.meshes.text();
        if (lines[i].find("RenderMesh") != std::string::npos) {
            hashes[name + "/instances"] = view.instances.text();
        }
    }
    return hashes;
}

INSTANTIATE_TEST_SUITE_P(OfGraphs, Pins,
                         testing::Values(Subject{"RandomGraphs", hash_random_graphs, 208},
                                         Subject{"Landscapes", hash_landscapes, 11}));

}  // namespace
}  // namespace karst::test
