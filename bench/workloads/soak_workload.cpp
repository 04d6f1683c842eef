#include <cmath>
#include <thread>

#include "bench/workloads/held_meshes.hpp"
#include "bench/workloads/measuring.hpp"
#include "bench/workloads/workloads.hpp"
#include "core/src/fail.hpp"
#include "karst/streaming/save.hpp"

namespace karst::bench {
namespace {

constexpr int frames_a_second = 60;

/// Flies a widening spiral at 100 voxels a second, so that the ground is always new, and digs below
/// ten times a second.
Result<> fly_and_dig(Terrain& terrain, const Subject& subject, double view_distance,
                     std::ostream& figures) {
    const auto frames = static_cast<int>(subject.seconds.value_or(600) * frames_a_second);
    KARST_ASSIGN(const ViewerId viewer, terrain.add_viewer({subject.center, view_distance, 48}));
    HeldMeshes meshes;
    std::vector<double> update_times;
    std::string peaks;
    std::size_t strokes = 0;
    std::uint64_t commits = 0;
    const auto start = Clock::now();
    for (int frame = 1; frame <= frames; ++frame) {
        const double angle = std::sqrt(2 * frame * (100.0 / frames_a_second) / 150);
        const Vec3d position =
            subject.center + Vec3d(std::cos(angle), 0, std::sin(angle)) * (150 * angle);
        KARST_TRY(terrain.move_viewer(viewer, position));
        if (frame % 6 == 0) {
            KARST_ASSIGN(const auto hit, terrain.snapshot().raycast({position + Vec3d(0, 500, 0)}));
            KARST_TRY(
                terrain.edit(Brush{Sphere{hit ? hit->position : position, 6}, BrushMode::remove}));
            ++strokes;
        }
        const auto before = Clock::now();
        Update update = terrain.update();
        update_times.push_back(milliseconds_since(before));
        commits = update.committed.value_or(commits);
        KARST_TRY(meshes.apply(std::move(update)));
        if (frame * 10 / frames != (frame - 1) * 10 / frames) {
            peaks += concat(peaks.empty() ? "" : ",", std::lround(peak_megabytes()));
            subject.show_progress(concat(frame * 100 / frames, "%, peak megabytes: ", peaks));
        }
        std::this_thread::sleep_until(start + std::chrono::microseconds(1'000'000) * frame /
                                                  frames_a_second);
    }
    subject.show_progress("");
    figures << "ms=" << milliseconds_since(start) << " strokes=" << strokes
            << " commits=" << commits << " update_p99_ms=" << percentile(update_times, 99)
            << " peak_mb_by_tenth=" << peaks;
    return terrain.commit_and_wait();
}

}  // namespace

Result<> soak(const Subject& subject, std::ostream& figures) {
    const double seconds = subject.seconds.value_or(600);
    if (subject.save.empty() || !(seconds >= 1 && seconds <= 86400)) {
        return fail(
            "a soak digs into a save; give --save a new folder, and --seconds from 1 to 86400");
    }
    TerrainSettings settings = subject.setup.settings;
    settings.threading = {subject.threads};
    settings.edits.undo_bytes = std::size_t{8} << 20U;
    settings.save.autosave = Seconds(std::min(5.0, seconds / 4));
    KARST_ASSIGN(settings.save.store, open_save(subject.save));
    KARST_ASSIGN(Terrain terrain, Terrain::create(settings));
    KARST_TRY(fly_and_dig(terrain, subject, subject.setup.viewer.view_distance, figures));
    KARST_ASSIGN(const SaveReport report, check_save(system_folder(subject.save)));
    figures << " bytes=" << report.bytes << " damaged=" << report.damage.size();
    return report.damage.empty() ? Result<>() : fail(report.damage.front());
}

}  // namespace karst::bench
