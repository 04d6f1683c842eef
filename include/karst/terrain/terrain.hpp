// A world, streamed as meshes around its viewers.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>

#include "karst/generators/generator.hpp"
#include "karst/streaming/viewer.hpp"
#include "karst/terrain/threading.hpp"
#include "karst/terrain/update.hpp"

namespace karst {

enum class ViewerId : std::uint64_t {};

struct TerrainSettings {
    std::shared_ptr<const Generator> generator;  ///< None means air.
    LodSettings lod;
    Threading threading;
};

/// Say where the viewers are, and call update() once a frame.
///
/// One thread at a time may use a terrain; work() alone may be called from any. A call that
/// returns an error has changed nothing.
class Terrain {
public:
    using Duration = std::chrono::duration<double>;

    [[nodiscard]] static Result<Terrain> create(TerrainSettings settings);

    Terrain(Terrain&& other) noexcept;
    Terrain& operator=(Terrain&& other) noexcept;
    /// Cancels all work, and waits for the tasks that are running.
    ~Terrain();

    [[nodiscard]] Result<ViewerId> add_viewer(const Viewer& viewer);
    Result<void> set_viewer(ViewerId id, const Viewer& viewer);
    Result<void> move_viewer(ViewerId id, const Vec3d& position);
    Result<void> remove_viewer(ViewerId id);

    /// The old world stays shown until the new one replaces it, in one group.
    void set_generator(std::shared_ptr<const Generator> generator);
    Result<void> set_lod_settings(const LodSettings& settings);

    /// The changes that are finished. It never generates, meshes or waits for a worker.
    [[nodiscard]] Update update(const Budget& budget = {});

    /// Whether update() has returned all of `area`, as the world is now and in the detail that the
    /// viewers call for. Empty space gets ready too; space that no viewer sees never does.
    [[nodiscard]] bool is_ready(const Box& area) const;

    /// Whether update() has returned everything that the viewers call for.
    [[nodiscard]] bool is_idle() const;

    /// Gathers updates until `area` is ready, the terrain is idle, or the time is up.
    [[nodiscard]] Update wait_until_ready(const Box& area, Duration timeout = Duration::max());

    /// Gathers updates until the terrain is idle or the time is up.
    [[nodiscard]] Update wait_until_idle(Duration timeout = Duration::max());

    /// Does one task, such as one chunk, on this thread. Returns false if none was waiting.
    bool work();

    [[nodiscard]] TerrainStats stats() const;

private:
    struct Parts;
    explicit Terrain(std::unique_ptr<Parts> parts);

    std::unique_ptr<Parts> parts_;
};

}  // namespace karst
