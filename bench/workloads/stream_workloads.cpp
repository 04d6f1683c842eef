#include <sys/resource.h>

#include <iostream>
#include <thread>

#include "bench/workloads/workloads.hpp"
#include "core/src/fail.hpp"

namespace karst::cli {
namespace {

/// A host that calls update() at a steady rate, and times each call.
class Host {
public:
    explicit Host(Terrain terrain) : terrain_(std::move(terrain)) {}

    Terrain& terrain() { return terrain_; }

    Result<> frame(std::chrono::microseconds pause) {
        const auto start = Clock::now();
        Update update = terrain_.update();
        update_times_.push_back(milliseconds_since(start));
        std::this_thread::sleep_until(start + pause);
        return meshes_.apply(std::move(update));
    }

    Result<> settle() {
        while (!terrain_.is_idle()) {
            KARST_TRY(frame(std::chrono::milliseconds(2)));
        }
        return {};
    }

    /// Of the vertex and index buffers of all that is shown.
    [[nodiscard]] std::size_t shown_bytes() const {
        std::size_t bytes = 0;
        for (const ChunkMesh& chunk : meshes_.list()) {
            bytes += chunk.byte_size();
        }
        return bytes;
    }

    /// Over the frames since the last call.
    double take_update_p99() { return percentile(std::exchange(update_times_, {}), 99); }

private:
    Terrain terrain_;
    ShownMeshes meshes_;
    std::vector<double> update_times_;
};

/// Five seconds at 200 voxels a second and 120 frames a second.
Result<> fly(Host& host, ViewerId viewer, const Vec3d& start) {
    constexpr int frames = 600;
    for (int frame = 1; frame <= frames; ++frame) {
        KARST_TRY(
            host.terrain().move_viewer(viewer, start + Vec3d(0.8, 0, 0.6) * (frame * 200.0 / 120)));
        KARST_TRY(host.frame(std::chrono::microseconds(1'000'000 / 120)));
    }
    return {};
}

}  // namespace

double peak_megabytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) / 1024;
}

Result<> bench_stream(const BenchOptions& options, Stage& stage) {
    const WorldOptions& given = options.world;
    stage.options.threads = given.threads.value_or(2);
    if (stage.options.threads == 0) {
        return fail("this workload needs workers; give --threads 1 or more");
    }
    stage.setup.settings.lod.lod_count = given.lod_count.value_or(6);
    stage.setup.settings.lod.lod_distance = given.lod_distance.value_or(256);

    const double memory = peak_megabytes();
    auto start = Clock::now();
    KARST_ASSIGN(Terrain terrain, stage.make_terrain());
    Host host(std::move(terrain));
    KARST_ASSIGN(const ViewerId viewer,
                 host.terrain().add_viewer({options.center, given.view_distance.value_or(4096)}));
    KARST_TRY(host.settle());
    if (options.workload == "fly") {
        host.take_update_p99();
        start = Clock::now();
        KARST_TRY(fly(host, viewer, options.center));
    }
    const TerrainStats stats = host.terrain().stats();
    std::cout << "ms=" << milliseconds_since(start) << " triangles=" << stats.shown_triangles
              << " bytes=" << host.shown_bytes() << " rss_growth_mb=" << peak_megabytes() - memory
              << " update_p99_ms=" << host.take_update_p99() << " built=" << stats.built_chunks
              << " cancelled=" << stats.cancelled_chunks << " plans=" << stats.plans
              << " plan_ms=" << 1000 * stats.plan_seconds
              << " generate_ms=" << 1000 * stats.generate_seconds
              << " mesh_ms=" << 1000 * stats.mesh_seconds;
    return {};
}

}  // namespace karst::cli
