// One set of chunks that follows the viewers: those to draw, or those to collide with.
#pragma once

#include <atomic>

#include "terrain/src/pipeline.hpp"
#include "terrain/src/shown_chunks.hpp"
#include "world/src/volume.hpp"

namespace karst::terrain {

// A stream reads only a viewer's position and view distance.
[[nodiscard]] std::vector<Viewer> drawing_viewers(std::span<const Viewer> viewers);
[[nodiscard]] std::vector<Viewer> collision_viewers(std::span<const Viewer> viewers,
                                                    const LodSettings& settings);

/// Settings under which every chunk has this LOD.
[[nodiscard]] LodSettings collision_lods(const LodSettings& settings, int lod);
[[nodiscard]] Result<> check_collision(const Viewer& viewer, const LodSettings& settings, int lod);

/// It costs nothing until it first has a viewer. The host's thread calls all but run_task(),
/// set_world() and mailbox().
class ChunkStream {
public:
    using Note = std::function<void(const BuiltChunk&, int chunk_size)>;

    ChunkStream(Recipe recipe, std::function<void()> moved)
        : pipeline_(mailbox_, std::move(recipe), std::move(moved)) {}

    void aim(const LodSettings& settings, std::vector<Viewer> viewers, world::Volume& volume);
    void set_world(const std::shared_ptr<const world::WorldState>& world,
                   const streaming::ChangedSpace& changed);
    bool run_task() { return is_started_ && pipeline_.run_task(); }
    void stop() { pipeline_.stop(); }

    /// Appends the groups that are finished. `note` hears of each chunk in them, empty ones too.
    void collect(const Budget& budget, const Note& note, std::vector<ChangeGroup>& groups,
                 std::vector<Error>& errors);

    /// Whether the host has all of a box, as the world is now.
    [[nodiscard]] bool covers(const Box& box) const;
    /// The same for the part of it that the viewers reach.
    [[nodiscard]] bool covers_in_range(const Box& box) const;

    [[nodiscard]] const Mailbox& mailbox() const { return mailbox_; }
    [[nodiscard]] const ShownChunks& shown() const { return shown_; }

private:
    LodSettings settings_;
    std::vector<Viewer> viewers_;
    ShownChunks shown_;
    Mailbox mailbox_;
    Pipeline pipeline_;
    std::atomic<bool> is_started_ = false;
};

}  // namespace karst::terrain
