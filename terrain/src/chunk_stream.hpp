// One set of chunks that follows the viewers: those to draw, or those to collide with.
#pragma once

#include <atomic>

#include "core/src/fail.hpp"
#include "terrain/src/outbox.hpp"
#include "terrain/src/pipeline.hpp"
#include "world/src/volume.hpp"

namespace karst::terrain {

// A stream reads only a viewer's position and view distance.
[[nodiscard]] std::vector<Viewer> drawing_viewers(std::span<const Viewer> viewers);
[[nodiscard]] std::vector<Viewer> collision_viewers(std::span<const Viewer> viewers,
                                                    const LodSettings& settings);

/// Settings under which every chunk has this LOD.
[[nodiscard]] LodSettings collision_lods(const LodSettings& settings, int lod);
[[nodiscard]] Result<> check_collision(const Viewer& viewer, const LodSettings& settings, int lod);

/// It costs nothing until it is started. The host's thread calls all but run_task(), set_world()
/// and mailbox().
///
/// A wish goes from the host to the Mailbox, and from there through the Pipeline: its Planner says
/// which chunks are wanted, its Schedule has them built and groups them. The groups come back
/// through the Mailbox to the Outbox.
class ChunkStream {
public:
    explicit ChunkStream(PipelineSetup setup) : pipeline_(mailbox_, std::move(setup)) {}

    /// A view that is ready to be set, which then cannot fail.
    struct Aim {
        View for_host;
        View for_workers;

        explicit Aim(View view) : for_host(view), for_workers(std::move(view)) {}
    };

    void aim(Aim next, world::Volume& volume) noexcept;
    void set_world(const SharedWorld& world, const streaming::ChangedSpace& changed) noexcept;
    bool run_task() noexcept { return is_started_ && pipeline_.run_task(); }
    void stop() { pipeline_.stop(); }

    /// Calls `hand_over(outbox)` with all that is finished in it.
    template <class HandOver>
    [[nodiscard]] Result<> collect(const HandOver& hand_over) {
        outbox_.refill(mailbox_);
        Result<> outcome = without_exceptions([&]() -> Result<> {
            hand_over(outbox_);
            return {};
        });
        outbox_.acknowledge(mailbox_);
        return outcome;
    }

    /// Whether the host has all of a box, as the world is now.
    [[nodiscard]] bool covers(const Box& box) const;
    /// The same, but the chunks may be from before the latest changes of the world.
    [[nodiscard]] bool has_chunks_for(const Box& box) const;
    /// The same for the part of it that the viewers reach.
    [[nodiscard]] bool covers_in_range(const Box& box) const;

    [[nodiscard]] bool is_idle() const { return outbox_.empty() && mailbox_.is_idle(); }
    void add_stats(TerrainStats& stats) const;

    [[nodiscard]] Mailbox& mailbox() { return mailbox_; }
    [[nodiscard]] const ShownChunks& shown() const { return outbox_.shown(); }

private:
    [[nodiscard]] bool has_unshown_change(const Box& box) const;

    View view_;
    Outbox outbox_;
    Mailbox mailbox_;
    Pipeline pipeline_;
    std::atomic<bool> is_started_ = false;
};

}  // namespace karst::terrain
