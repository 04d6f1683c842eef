// The workloads that start by streaming a whole view.
#include <cmath>
#include <thread>

#include "bench/workloads/held_meshes.hpp"
#include "bench/workloads/measuring.hpp"
#include "bench/workloads/workloads.hpp"
#include "core/src/fail.hpp"

namespace karst::bench {
namespace {

/// A host that calls update() at a steady rate, and times each call.
class Host {
public:
    /// With a viewer at the centre, whose view is complete.
    static Result<Host> settled(const Subject& subject, Handover handover = Handover::in_groups) {
        TerrainSettings settings = subject.setup.settings;
        settings.threading.threads = subject.threads.value_or(2);
        if (settings.threading.threads == 0) {
            return fail("this workload needs workers; give --threads 1 or more");
        }
        settings.lod.lod_count = subject.lod_count.value_or(6);
        settings.lod.lod_distance = subject.lod_distance.value_or(256);
        settings.handover = handover;
        KARST_ASSIGN(Terrain terrain, subject.make_terrain(settings));
        KARST_ASSIGN(const ViewerId viewer,
                     terrain.add_viewer({subject.center, subject.view_distance.value_or(4096)}));
        Host host(std::move(terrain), viewer);
        KARST_TRY(host.settle());
        return host;
    }

    Result<> frame(std::chrono::microseconds pause, const Budget& budget = {}) {
        const auto start = Clock::now();
        Update update = terrain.update(budget);
        update_times.push_back(milliseconds_since(start));
        std::size_t bytes = 0;
        for (const ChunkMesh& chunk : update.uploads) {
            bytes += chunk.byte_size();
        }
        for (const ChunkDetail& detail : update.details) {
            bytes += detail.texture->byte_size();
        }
        upload_sizes.push_back(bytes);
        std::this_thread::sleep_until(start + pause);
        return meshes.apply(std::move(update));
    }

    Result<> settle(const Budget& budget = {}) {
        while (!terrain.is_idle()) {
            KARST_TRY(frame(std::chrono::milliseconds(2), budget));
        }
        return {};
    }

    void forget_frames() {
        update_times.clear();
        upload_sizes.clear();
    }

    void write_figures(Clock::time_point start, double memory_before, std::ostream& figures) const {
        const TerrainStats stats = terrain.stats();
        figures << "ms=" << milliseconds_since(start) << " triangles=" << stats.shown_triangles
                << " bytes=" << stats.shown_bytes
                << " rss_growth_mb=" << peak_megabytes() - memory_before
                << " update_p99_ms=" << percentile(update_times, 99)
                << " built=" << stats.built_chunks << " cancelled=" << stats.cancelled_chunks
                << " plans=" << stats.plans << " plan_ms=" << 1000 * stats.plan_seconds
                << " generate_ms=" << 1000 * stats.generate_seconds
                << " mesh_ms=" << 1000 * stats.mesh_seconds;
        if (meshes.detail_bytes() > 0) {
            figures << " detail_ms=" << 1000 * stats.detail_seconds
                    << " detail_bytes=" << meshes.detail_bytes();
        }
    }

    Terrain terrain;
    ViewerId viewer;
    HeldMeshes meshes;
    std::vector<double> update_times;
    std::vector<std::size_t> upload_sizes;

private:
    Host(Terrain made, ViewerId id) : terrain(std::move(made)), viewer(id) {}
};

/// Points on the ground along a spiral round the centre, about 10 voxels apart.
Result<std::vector<Vec3d>> places_to_dig(const Snapshot& world, const Vec3d& center) {
    std::vector<Vec3d> places;
    for (int i = 0; i < 100; ++i) {
        const double angle = 2.4 * i;
        const Vec3d above = center +
                            Vec3d(std::cos(angle), 0, std::sin(angle)) * (6 * std::sqrt(i)) +
                            Vec3d(0, 500, 0);
        KARST_ASSIGN(const std::optional<RayHit> hit, world.raycast({above}));
        if (!hit) {
            return fail("there is no ground within 500 voxels above or below the centre; give a ",
                        "--center near the ground");
        }
        places.push_back(hit->position);
    }
    return places;
}

}  // namespace

Result<> stream(const Subject& subject, std::ostream& figures) {
    const double memory = peak_megabytes();
    const auto start = Clock::now();
    KARST_ASSIGN(const Host host, Host::settled(subject));
    host.write_figures(start, memory, figures);
    return {};
}

/// Five seconds at 200 voxels a second and 120 frames a second.
Result<> fly(const Subject& subject, std::ostream& figures) {
    const double memory = peak_megabytes();
    KARST_ASSIGN(Host host, Host::settled(subject));
    host.forget_frames();
    const auto start = Clock::now();
    for (int frame = 1; frame <= 600; ++frame) {
        const Vec3d way = Vec3d(0.8, 0, 0.6) * (frame * 200.0 / 120);
        KARST_TRY(host.terrain.move_viewer(host.viewer, subject.center + way));
        KARST_TRY(host.frame(std::chrono::microseconds(1'000'000 / 120)));
    }
    host.write_figures(start, memory, figures);
    return {};
}

Result<> dig(const Subject& subject, std::ostream& figures) {
    KARST_ASSIGN(Host host, Host::settled(subject));
    KARST_ASSIGN(const std::vector<Vec3d> places,
                 places_to_dig(host.terrain.snapshot(), subject.center));
    const std::size_t built_before = host.terrain.stats().built_chunks;
    std::vector<double> call_times;
    std::vector<double> times;
    for (const Vec3d& place : places) {
        const auto start = Clock::now();
        KARST_TRY(host.terrain.edit(Brush{Sphere{place, 4}, BrushMode::remove}));
        call_times.push_back(milliseconds_since(start));
        Update update = host.terrain.wait_until_idle();
        times.push_back(milliseconds_since(start));
        KARST_TRY(host.meshes.apply(std::move(update)));
    }
    figures << "ms=" << percentile(times, 50) << " p90_ms=" << percentile(times, 90)
            << " call_ms=" << percentile(call_times, 50)
            << " built=" << host.terrain.stats().built_chunks - built_before;
    return {};
}

Result<> teleport(const Subject& subject, std::ostream& figures) {
    constexpr Budget budget{.bytes = 2'000'000};
    KARST_ASSIGN(Host host, Host::settled(subject, Handover::in_two_steps));
    host.forget_frames();
    const auto start = Clock::now();
    KARST_TRY(host.terrain.move_viewer(host.viewer, subject.center + Vec3d(1500, 0, 0)));
    KARST_TRY(host.settle(budget));
    std::size_t largest = 0;
    std::size_t sum = 0;
    for (const std::size_t bytes : host.upload_sizes) {
        largest = std::max(largest, bytes);
        sum += bytes;
    }
    figures << "ms=" << milliseconds_since(start) << " largest_upload_bytes=" << largest
            << " budget_bytes=" << budget.bytes << " bytes=" << sum
            << " updates=" << host.upload_sizes.size()
            << " update_p99_ms=" << percentile(host.update_times, 99);
    return {};
}

}  // namespace karst::bench
