// What graphs promise beyond voxels: cheap surfaces, doubles, stamps and erosion, fast points,
// many providers, wide queries.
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

/// The blocks of generate_world(), round a place. Compiling is not timed, but the caches are empty.
void generate_round(benchmark::State& state, const Graph& graph, const Vec3i& center) {
    VoxelBuffer voxels;
    while (state.KeepRunning()) {
        state.PauseTiming();
        auto generator = GraphGenerator::create(graph).value();
        state.ResumeTiming();
        for (const Vec3i& index : VoxelRange{Vec3i(-4), Vec3i(3)}) {
            generator->generate({center + index * 32, Vec3i(32), 0, Detail::surface}, voxels);
        }
        state.PauseTiming();
        generator.reset();
        state.ResumeTiming();
    }
}

/// With an argument of 1, in doubles.
void precision(benchmark::State& state, const char* nodes, const Vec3i& center) {
    Graph graph = graph_of(nodes);
    graph.precision = state.range() == 1 ? Precision::doubles : Precision::floats;
    generate_round(state, graph, center);
}

constexpr const char* hill_nodes = R"(
    "ground": {"type": "Subtract", "a": "y", "b": "height"},
    "out": {"type": "OutputSDF", "sdf": "ground"})";

constexpr const char* ball_nodes = R"(
    "ball": {"type": "SdfSphere", "radius": 6371000}, "out": {"type": "OutputSDF", "sdf": "ball"})";

constexpr const char* planet_nodes = R"(
    "ball": {"type": "SdfSphere", "radius": 6371000},
    "relief": {"type": "Noise3D", "period": 1200, "octaves": 8},
    "ground": {"type": "Expression", "expression": "ball - 100 * relief"},
    "out": {"type": "OutputSDF", "sdf": "ground"})";

/// 100,000 points about 40 voxels apart all round the blocks. With an argument of 1 each is a
/// stamp, and none touches a block. With 0 they are only props, so that compiling leaves the
/// processor's caches as cold.
void untouched_stamps(benchmark::State& state) {
    std::vector<double> rows;
    for (int i = 0; rows.size() < 300'000; ++i) {
        const Vec3i place = Vec3i(i % 320 - 160, 0, i / 320 - 160) * 40;
        if (std::max(std::abs(place.x), std::abs(place.z)) > 170) {
            rows.insert(rows.end(), {place.x + 0.5, 0.0, place.z + 0.5});
        }
    }
    Graph graph = graph_of("");
    graph.add("sites", "ListPoints", {{"rows", Argument::table(3, rows)}});
    if (state.range() == 1) {
        graph.add("stamped", "StampHeight", {{"height", "height"}, {"points", "sites"}});
    } else {
        graph.add("props", "RenderMesh", {{"points", "sites"}});
    }
    graph.add("ground", "Subtract", {{"a", "y"}, {"b", state.range() == 1 ? "stamped" : "height"}});
    graph.add("out", "OutputSDF", {{"sdf", "ground"}});
    generate_round(state, graph, Vec3i(0));
}

/// With an argument of 1, eroded with the node's defaults; with 0, the node is bypassed.
void erosion(benchmark::State& state, const Vec3i& center) {
    const bool is_planet = center != Vec3i(0);
    Graph graph = graph_of(is_planet ? R"(
        "ball": {"type": "SdfSphere", "radius": 6371000},
        "relief": {"type": "Noise3D", "period": 1200, "octaves": 6},
        "land": {"type": "Multiply", "a": "relief", "b": 100},
        "ground": {"type": "Subtract", "a": "ball", "b": "worn"},
        "out": {"type": "OutputSDF", "sdf": "ground"},
        "worn": {"type": "ErodePlanet", "height": "land", "radius": 6371000})"
                                     : R"(
        "relief": {"type": "Noise2D", "period": 1200, "octaves": 6},
        "land": {"type": "Multiply", "a": "relief", "b": 100},
        "ground": {"type": "Subtract", "a": "y", "b": "worn"},
        "out": {"type": "OutputSDF", "sdf": "ground"},
        "worn": {"type": "Erode", "height": "land"})");
    graph.precision = is_planet ? Precision::doubles : Precision::floats;
    graph.nodes.back().is_bypassed = state.range() == 0;
    generate_round(state, graph, center);
}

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
BENCHMARK_CAPTURE(precision, hills, hill_nodes, Vec3i(0))
    ->Arg(0)
    ->Arg(1)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(precision, caves, plain_nodes, Vec3i(0))
    ->Arg(0)
    ->Arg(1)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(precision, ball, ball_nodes, Vec3i(3'678'298))
    ->Arg(0)
    ->Arg(1)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(precision, planet, planet_nodes, Vec3i(3'678'298))
    ->Arg(0)
    ->Arg(1)
    ->Unit(benchmark::kMillisecond);
BENCHMARK(untouched_stamps)->Arg(0)->Arg(1)->Iterations(5)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(erosion, plane, Vec3i(0))->Arg(0)->Arg(1)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(erosion, pole, Vec3i(0, 6'371'000, 0))
    ->Arg(0)
    ->Arg(1)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(erosion, corner, Vec3i(3'678'298))->Arg(0)->Arg(1)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(erosion, between, Vec3i(1'702'722, 3'405'443, 5'108'165))
    ->Arg(0)
    ->Arg(1)
    ->Unit(benchmark::kMillisecond);
BENCHMARK(surface_points)->Unit(benchmark::kMillisecond);
BENCHMARK(providers)->Arg(1000)->Arg(4000)->Unit(benchmark::kMillisecond);
BENCHMARK(query_radius)->Arg(2)->Arg(16)->Arg(64)->Unit(benchmark::kMillisecond);

}  // namespace
