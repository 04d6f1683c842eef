#include <cmath>
#include <iostream>
#include <random>

#include "bench/workloads/workloads.hpp"
#include "core/src/fail.hpp"
#include "karst/streaming/save.hpp"

namespace karst::cli {
namespace {

namespace fs = std::filesystem;

/// A tunnel that spirals outwards and down.
std::vector<Edit> tunnel(const Vec3d& center) {
    std::vector<Edit> strokes;
    for (int i = 0; i < 200; ++i) {
        const double radius = 20 + 0.3 * i;
        const Vec3d offset(radius * std::cos(0.1 * i), 10 - 0.3 * i, radius * std::sin(0.1 * i));
        strokes.emplace_back(Brush{Sphere{center + offset, 8}, BrushMode::remove});
    }
    return strokes;
}

Result<Terrain> load(const Stage& stage, const Vec3d& center, std::shared_ptr<Store> store) {
    TerrainSettings settings = stage.setup.settings;
    settings.threading = {stage.options.threads};
    settings.save = {std::move(store)};
    KARST_ASSIGN(Terrain terrain, Terrain::create(settings));
    KARST_TRY(terrain.add_viewer({center, stage.setup.viewer.view_distance}));
    KARST_TRY(ShownMeshes().apply(terrain.wait_until_idle()));
    return terrain;
}

/// The calls alone, while the workers remesh.
Result<double> time_calls(const Stage& stage, const Vec3d& center) {
    const std::vector<Edit> strokes = tunnel(center);
    KARST_ASSIGN(Terrain terrain, load(stage, center, nullptr));
    const auto start = Clock::now();
    for (const Edit& stroke : strokes) {
        KARST_TRY(terrain.edit(stroke));
    }
    return milliseconds_since(start);
}

/// Each stroke from its call to its meshes, and then a commit of them all.
Result<> time_meshes_and_commit(const Stage& stage, const Vec3d& center, const fs::path& folder) {
    KARST_ASSIGN(std::shared_ptr<Store> store, open_save(folder));
    KARST_ASSIGN(Terrain terrain, load(stage, center, std::move(store)));
    std::vector<double> latencies;
    for (const Edit& stroke : tunnel(center)) {
        const auto start = Clock::now();
        KARST_TRY(terrain.edit(stroke));
        if (!terrain.wait_until_idle().groups.empty()) {
            latencies.push_back(milliseconds_since(start));
        }
    }
    const auto start = Clock::now();
    KARST_TRY(terrain.commit_and_wait());
    std::cout << " commit_ms=" << milliseconds_since(start);
    KARST_ASSIGN(const SaveReport report, check_save(system_folder(folder)));
    std::cout << " bytes=" << report.bytes << " latency_ms=" << percentile(latencies, 50);
    return {};
}

}  // namespace

Result<> bench_edit(const BenchOptions& options, Stage& stage) {
    stage.setup.settings.lod.lod_count = options.world.lod_count.value_or(4);
    stage.setup.viewer.view_distance = options.world.view_distance.value_or(1024);
    std::vector<double> times(runs);
    for (double& time : times) {
        KARST_ASSIGN(time, time_calls(stage, options.center));
    }
    std::cout << "ms=" << percentile(times, 50) << " first_ms=" << times.front();
    const fs::path folder =
        fs::temp_directory_path() / concat("karst-bench-", std::random_device()());
    Result<> result = time_meshes_and_commit(stage, options.center, folder);
    fs::remove_all(folder);
    return result;
}

}  // namespace karst::cli
