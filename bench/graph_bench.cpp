// What graphs promise beyond voxels: cheap surfaces, fast points, many providers, wide queries.
#include <benchmark/benchmark.h>

#include "core/src/voxel_range.hpp"
#include "karst/generators/pass_generator.hpp"
#include "karst/graph/graph_json.hpp"
#include "karst/scatter/scatter.hpp"

namespace {

using namespace karst;

/// The nodes may use "height" and "tunnels".
Graph graph_of(const std::string& nodes) {
    return graph_from_json(R"({"karst": 1, "nodes": {
        "hills": {"type": "Noise2D", "period": 300, "octaves": 4},
        "height": {"type": "Multiply", "a": "hills", "b": 40},
        "caves": {"type": "Noise3D", "period": 90, "octaves": 2},
        "tunnels": {"type": "Expression", "expression": "20 - 40 * caves"},)" +
                           nodes + "}}")
        .value();
}

void generate_world(benchmark::State& state, const char* nodes) {
    const Graph graph = graph_of(nodes);
    VoxelBuffer voxels;
    while (state.KeepRunning()) {
        const auto generator = GraphGenerator::create(graph).value();
        for (const Vec3i& index : VoxelRange{Vec3i(-4), Vec3i(3)}) {
            generator->generate({index * 32, Vec3i(32), 0, Detail::surface}, voxels);
        }
    }
}

constexpr const char* plain_nodes = R"(
    "ground": {"type": "Subtract", "a": "y", "b": "height"},
    "ball": {"type": "SdfSphere", "radius": 50},
    "joined": {"type": "SdfSmoothUnion", "a": "ground", "b": "ball", "smoothness": 8},
    "hollow": {"type": "SdfSmoothSubtract", "a": "joined", "b": "tunnels", "smoothness": 4},
    "out": {"type": "OutputSDF", "sdf": "hollow"})";

constexpr const char* surface_nodes = R"(
    "ground": {"type": "MakeHeightSurface", "height": "height"},
    "ball": {"type": "MakeSphereSurface", "radius": 50},
    "holes": {"type": "MakeVolumetricSurface", "distance": "tunnels"},
    "joined": {"type": "MergeSurface", "a": "ground", "b": "ball", "smoothness": 8},
    "hollow": {"type": "MergeSurface", "a": "joined", "b": "holes", "smoothness": 4, "mode": "subtract"},
    "out": {"type": "GenerateMarchingCubeSurface", "surface": "hollow"})";

/// A point to each voxel of the surface, a chunk at a time.
void surface_points(benchmark::State& state) {
    const Scatter scatter(*GraphGenerator::create(graph_of(R"(
        "ground": {"type": "MakeHeightSurface", "height": "height"},
        "spots": {"type": "GenerateSurfacePoints", "surface": "ground", "cell_size": 1},
        "grass": {"type": "RenderMesh", "points": "spots"})"))
                               .value());
    std::int64_t points = 0;
    while (state.KeepRunning()) {
        for (const Vec3i& index : VoxelRange{Vec3i(-4), Vec3i(3)}) {
            points += std::ssize(scatter.instances({index * 32, index * 32 + 32}).value());
        }
    }
    state.SetItemsProcessed(points);
}

/// Compiles providers that all overlap and each read the next, and generates a block under them.
void providers(benchmark::State& state) {
    Graph graph = graph_of(R"("lift": {"type": "QueryChannel", "channel": "lift"},
        "more": {"type": "Add", "a": "lift", "b": 0.01},
        "ground": {"type": "Expression", "expression": "y - height - lift"},
        "out": {"type": "OutputSDF", "sdf": "ground"})");
    for (int i = 0; i < state.range(); ++i) {
        const Vec3d corner(i / 64.0);
        graph.add("p" + std::to_string(i), "RegisterToChannel",
                  {{"channel", "lift"},
                   {"value", "more"},
                   {"priority", i},
                   {"bounds", std::vector<double>{0, -99, 0, corner.x + 9, 99, corner.z + 9}}});
    }
    VoxelBuffer voxels;
    while (state.KeepRunning()) {
        GraphGenerator::create(graph).value()->generate({}, voxels);
    }
}

void query_radius(benchmark::State& state) {
    const Graph first = graph_of(
        R"("cave": {"type": "Less", "a": "tunnels"}, "out": {"type": "OutputType", "value": "cave"})");
    const std::int64_t radius = state.range();
    Graph second;
    second.add("near", "QueryDistance", {{"tile", 1}, {"max_distance", radius}});
    second.add("count", "QueryRange",
               {{"tile", 1},
                {"min_x", -radius},
                {"min_y", -radius},
                {"max_x", radius},
                {"max_y", radius}});
    second.add("out", "OutputType",
               {{"value", second.add("sum", "Add", {{"a", "near"}, {"b", "count"}})}});
    const TileGenerator generator = TileGenerator::create({first, second}).value();
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(generator.generate({0, 0}, {1024, 1024}).value());
    }
}

BENCHMARK_CAPTURE(generate_world, plain, plain_nodes)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(generate_world, surfaces, surface_nodes)->Unit(benchmark::kMillisecond);
BENCHMARK(surface_points)->Unit(benchmark::kMillisecond);
BENCHMARK(providers)->Arg(1000)->Arg(4000)->Unit(benchmark::kMillisecond);
BENCHMARK(query_radius)->Arg(2)->Arg(16)->Arg(64)->Unit(benchmark::kMillisecond);

}  // namespace
