// The workloads of docs/performance.md, through the public interface.
#include <sys/resource.h>

#include <glm/common.hpp>
#include <iomanip>
#include <iostream>
#include <thread>

#include "commands/commands.hpp"
#include "core/fail.hpp"
#include "karst/mesher/smooth_mesher.hpp"

namespace karst::cli {
namespace {

using Clock = std::chrono::steady_clock;
constexpr int block_size = 32;
constexpr int runs = 5;

double milliseconds_since(Clock::time_point start) {
    return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

double percentile(std::vector<double> values, std::size_t percent) {
    std::sort(values.begin(), values.end());
    return values.empty() ? 0 : values[values.size() * percent / 100];
}

double peak_megabytes() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) / 1024;
}

/// 8 x 8 x 8 of them around the centre.
std::vector<ChunkKey> chunks_around(const BenchOptions& options) {
    const Vec3i middle(glm::round(options.center / static_cast<double>(block_size << options.lod)));
    std::vector<ChunkKey> keys(512);
    for (int i = 0; i < 512; ++i) {
        keys[i] = {middle + Vec3i(i % 8, i / 64, i / 8 % 8) - 4, options.lod};
    }
    return keys;
}

Result<> bench_generate(const BenchOptions& options, const Stage& stage) {
    const std::vector<ChunkKey> keys = chunks_around(options);
    std::vector<double> times;
    VoxelBuffer voxels;
    for (int run = 0; run < runs; ++run) {
        // A new generator has empty caches.
        KARST_ASSIGN(const auto generator, stage.generator->with_parameters({}));
        const auto start = Clock::now();
        for (const ChunkKey& key : keys) {
            generator->generate(
                {key.origin(block_size), Vec3i(block_size), key.lod, Detail::surface}, voxels);
        }
        times.push_back(milliseconds_since(start));
    }
    std::cout << "ms=" << percentile(times, 50) << " blocks=" << keys.size();
    return {};
}

Result<> bench_mesh(const BenchOptions& options, const Stage& stage) {
    std::vector<std::pair<SmoothChunk, VoxelBuffer>> blocks;
    for (const ChunkKey& key : chunks_around(options)) {
        const SmoothChunk chunk{.key = key, .materials = stage.generator->channels().materials};
        VoxelBuffer voxels;
        stage.generator->generate(blocks_to_mesh(chunk).front(), voxels);
        KARST_ASSIGN(const Mesh mesh, mesh_smooth(chunk, {&voxels, 1}));
        if (!mesh.empty()) {
            blocks.emplace_back(chunk, std::move(voxels));
        }
    }
    std::vector<double> times;
    std::size_t triangles = 0;
    for (int run = 0; run < runs; ++run) {
        triangles = 0;
        const auto start = Clock::now();
        for (const auto& [chunk, voxels] : blocks) {
            KARST_ASSIGN(const Mesh mesh, mesh_smooth(chunk, {&voxels, 1}));
            triangles += mesh.triangle_count();
        }
        times.push_back(milliseconds_since(start));
    }
    std::cout << "ms=" << percentile(times, 50) << " triangles=" << triangles
              << " blocks=" << blocks.size();
    return {};
}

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

Result<> bench_stream(const BenchOptions& options, Stage& stage) {
    const WorldOptions& given = options.world;
    stage.options.threads = given.threads.value_or(2);
    if (stage.options.threads == 0) {
        return fail("this workload needs workers; give --threads 1 or more");
    }
    stage.world.lod.lod_count = given.lod_count.value_or(6);
    stage.world.lod.lod_distance = given.lod_distance.value_or(256);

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
              << " rss_growth_mb=" << peak_megabytes() - memory
              << " update_p99_ms=" << host.take_update_p99() << " built=" << stats.built_chunks
              << " cancelled=" << stats.cancelled_chunks << " plans=" << stats.plans
              << " plan_ms=" << 1000 * stats.plan_seconds
              << " generate_ms=" << 1000 * stats.generate_seconds
              << " mesh_ms=" << 1000 * stats.mesh_seconds;
    return {};
}

}  // namespace

Result<> run(const BenchOptions& options) {
    const Vec3d distance = glm::abs(options.center);
    if (std::max({distance.x, distance.y, distance.z}) > max_coordinate) {
        return fail("--center is too far out; keep it within ", max_coordinate, " on each axis");
    }
    KARST_ASSIGN(Stage stage, Stage::open(options.world));
    std::cout << std::fixed << std::setprecision(3);
    KARST_TRY(options.workload == "generate" ? bench_generate(options, stage)
              : options.workload == "mesh"   ? bench_mesh(options, stage)
                                             : bench_stream(options, stage));
    std::cout << " simd=" << to_string(options.world.evaluation.simd) << '\n';
    return {};
}

}  // namespace karst::cli
