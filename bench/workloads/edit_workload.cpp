#include <cmath>
#include <random>

#include "bench/workloads/held_meshes.hpp"
#include "bench/workloads/measuring.hpp"
#include "bench/workloads/workloads.hpp"
#include "core/src/fail.hpp"
#include "karst/streaming/save.hpp"

namespace karst::bench {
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

Result<Terrain> load(const Subject& subject, std::shared_ptr<Store> store) {
    TerrainSettings settings = subject.setup.settings;
    settings.threading = {subject.threads};
    settings.lod.lod_count = subject.lod_count.value_or(4);
    settings.save = {std::move(store)};
    KARST_ASSIGN(Terrain terrain, Terrain::create(settings));
    KARST_TRY(terrain.add_viewer({subject.center, subject.view_distance.value_or(1024)}));
    KARST_TRY(HeldMeshes().apply(terrain.wait_until_idle()));
    return terrain;
}

/// The calls alone, while the workers remesh.
Result<double> time_calls(const Subject& subject) {
    const std::vector<Edit> strokes = tunnel(subject.center);
    KARST_ASSIGN(Terrain terrain, load(subject, nullptr));
    const auto start = Clock::now();
    for (const Edit& stroke : strokes) {
        KARST_TRY(terrain.edit(stroke));
    }
    return milliseconds_since(start);
}

/// Each stroke from its call to its meshes, and then a commit of them all.
Result<> time_meshes_and_commit(const Subject& subject, const fs::path& folder,
                                std::ostream& figures) {
    KARST_ASSIGN(std::shared_ptr<Store> store, open_save(folder));
    KARST_ASSIGN(Terrain terrain, load(subject, std::move(store)));
    std::vector<double> latencies;
    for (const Edit& stroke : tunnel(subject.center)) {
        const auto start = Clock::now();
        KARST_TRY(terrain.edit(stroke));
        if (!terrain.wait_until_idle().groups.empty()) {
            latencies.push_back(milliseconds_since(start));
        }
    }
    const auto start = Clock::now();
    KARST_TRY(terrain.commit_and_wait());
    figures << " commit_ms=" << milliseconds_since(start);
    KARST_ASSIGN(const SaveReport report, check_save(system_folder(folder)));
    figures << " bytes=" << report.bytes << " latency_ms=" << percentile(latencies, 50);
    return {};
}

}  // namespace

Result<> edit(const Subject& subject, std::ostream& figures) {
    std::vector<double> times(runs);
    for (double& time : times) {
        KARST_ASSIGN(time, time_calls(subject));
    }
    figures << "ms=" << percentile(times, 50) << " first_ms=" << times.front();
    const fs::path folder =
        fs::temp_directory_path() / concat("karst-bench-", std::random_device()());
    Result<> result = time_meshes_and_commit(subject, folder, figures);
    fs::remove_all(folder);
    return result;
}

}  // namespace karst::bench
