// The workloads of docs/performance.md, which `karst bench` runs. They use the public interface.
#pragma once

#include <functional>
#include <optional>
#include <ostream>

#include "karst/formats/world_file.hpp"
#include "karst/terrain/terrain.hpp"

namespace karst::bench {

/// A world, and what the user has asked for. For what is not given, each workload has a default.
struct Subject {
    WorldSetup setup;
    /// Compiles the world again, which gives a generator with empty caches.
    std::function<Result<WorldSetup>()> set_up_again;
    /// Makes a terrain with the user's save and script.
    std::function<Result<Terrain>(const TerrainSettings&)> make_terrain;
    std::function<void(std::string_view)> show_progress;

    Vec3d center{0};
    int lod = 0;
    std::optional<int> threads;
    std::optional<int> lod_count;
    std::optional<double> lod_distance;
    std::optional<double> view_distance;
    std::optional<double> seconds;
    std::filesystem::path save;
};

// Each writes its figures as name=value pairs, with no line end.

[[nodiscard]] Result<> generate(const Subject& subject, std::ostream& figures);
[[nodiscard]] Result<> mesh(const Subject& subject, std::ostream& figures);
[[nodiscard]] Result<> stream(const Subject& subject, std::ostream& figures);
[[nodiscard]] Result<> fly(const Subject& subject, std::ostream& figures);
[[nodiscard]] Result<> dig(const Subject& subject, std::ostream& figures);
[[nodiscard]] Result<> teleport(const Subject& subject, std::ostream& figures);
[[nodiscard]] Result<> edit(const Subject& subject, std::ostream& figures);
[[nodiscard]] Result<> soak(const Subject& subject, std::ostream& figures);

}  // namespace karst::bench
