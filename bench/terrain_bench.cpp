// What must stay level as a world grows: chunks among many modifiers, and saves of many blocks.
#include <benchmark/benchmark.h>
#include <malloc.h>

#include <cmath>
#include <random>

#include "karst/generators/builtin_graphs.hpp"
#include "karst/generators/cache.hpp"
#include "karst/generators/graph_generator.hpp"
#include "karst/streaming/save.hpp"
#include "karst/terrain/terrain.hpp"

namespace {

using namespace karst;
namespace fs = std::filesystem;

std::shared_ptr<const Generator> hills() {
    return GraphGenerator::create(make_graph(NoiseGround{.height = {-30, 60}})).value();
}

/// Builds the chunks near the origin, which no modifier touches, with more of them all around.
void chunks_among_modifiers(benchmark::State& state) {
    const std::shared_ptr<const Generator> generator = hills();
    Terrain terrain =
        Terrain::create({.generator = generator, .lod = {.lod_count = 1}, .threading = {0}})
            .value();
    std::mt19937 random(1);
    std::uniform_real_distribution<double> anywhere(-3000, 3000);
    for (std::int64_t added = 0; added < state.range();) {
        const Vec3d center(anywhere(random), anywhere(random) / 100, anywhere(random));
        if (std::hypot(center.x, center.z) > 200) {
            benchmark::DoNotOptimize(terrain.add_modifier({Sphere{center, 8}}).value());
            ++added;
        }
    }
    benchmark::DoNotOptimize(terrain.add_viewer({{}, 128}).value());
    while (state.KeepRunning()) {
        terrain.set_generator(with_cache(generator, 0));  // Not a graph, so all is rebuilt.
        benchmark::DoNotOptimize(terrain.wait_until_idle());
    }
    state.SetItemsProcessed(static_cast<std::int64_t>(terrain.stats().built_chunks));
}

Terrain open_terrain(const fs::path& path) {
    return Terrain::create(
               {.generator = hills(), .threading = {0}, .save = {open_save(path).value()}})
        .value();
}

/// A square of ground with a small hole in every block.
class LargeSave {
public:
    explicit LargeSave(std::int64_t blocks) {
        Terrain terrain = open_terrain(path);
        const auto side = static_cast<std::int64_t>(std::sqrt(blocks));
        for (std::int64_t i = 0; i < blocks; ++i) {
            const Vec3d center = Vec3d(i % side, 0, i / side) * 16.0 + 8.0;
            terrain.edit(Freeze{{center - 2.0, center + 2.0}}).value();
        }
    }
    ~LargeSave() { fs::remove_all(path); }

    const fs::path path =
        fs::temp_directory_path() / ("karst-bench-" + std::to_string(std::random_device()()));
};

const fs::path& save_of(std::int64_t blocks) {
    static std::map<std::int64_t, LargeSave> saves;
    return saves.try_emplace(blocks, blocks).first->second.path;
}

void open_large_save(benchmark::State& state) {
    const fs::path& path = save_of(state.range());
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(open_terrain(path).snapshot().voxel({808, 8, 808}).value());
    }
}

/// Its counters are for the open terrain, after a viewer has loaded the ground around the edit.
void commit_one_edit(benchmark::State& state) {
    const fs::path& path = save_of(state.range());
    const auto heap = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); };
    const double before = heap();
    Terrain terrain = open_terrain(path);
    benchmark::DoNotOptimize(terrain.add_viewer({{808, 8, 808}, 600}).value());
    benchmark::DoNotOptimize(terrain.wait_until_idle());
    state.counters["heap_mb"] = (heap() - before) / (1 << 20);
    for (std::uint32_t count = 1; state.KeepRunning(); ++count) {
        terrain
            .edit(Brush{Sphere{{808, 8, 808}, 3},
                        count % 2 == 0 ? BrushMode::add : BrushMode::remove})
            .value();
        if (const Result<> committed = terrain.commit_and_wait(); !committed) {
            state.SkipWithError(committed.error().message.c_str());
        }
    }
    std::error_code absent;
    state.counters["open_files"] =
        static_cast<double>(std::distance(fs::directory_iterator("/proc/self/fd", absent), {}));
}

BENCHMARK(chunks_among_modifiers)->Arg(0)->Arg(10'000)->Unit(benchmark::kMillisecond);
BENCHMARK(open_large_save)->Arg(10'000)->Arg(100'000)->Unit(benchmark::kMillisecond)->UseRealTime();
BENCHMARK(commit_one_edit)->Arg(10'000)->Arg(100'000)->Unit(benchmark::kMillisecond)->UseRealTime();

}  // namespace
