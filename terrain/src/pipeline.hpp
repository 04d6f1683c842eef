// The workers' side of a stream of chunks.
#pragma once

#include <mutex>

#include "karst/terrain/hooks.hpp"
#include "terrain/src/detail_queue.hpp"
#include "terrain/src/mailbox.hpp"

namespace karst::terrain {

struct PipelineSetup {
    Recipe recipe;
    bool notes_ground = false;  ///< Whether chunks of LOD 0 get BuiltChunk::ground.
    const Hooks* hooks = nullptr;
    std::function<void()> moved;  ///< Called when there is a plan for a new view.
};

/// Takes orders from a mailbox, and posts the deliveries that fulfil them. Thread-safe. The
/// generator never runs under a lock.
///
/// A chunk that cannot be built fails alone. Any other exception, which means that memory ran out,
/// may leave the bookkeeping half changed. Rather than repair that, the pipeline drops it all, and
/// later builds the whole view again. The host keeps its meshes meanwhile.
class Pipeline {
public:
    Pipeline(Mailbox& mailbox, PipelineSetup setup) : mailbox_(mailbox), setup_(std::move(setup)) {}

    /// Carries out an order, builds a chunk or bakes a texture. Returns false if there is no work.
    bool run_task() noexcept;

    /// Gives up the plan in the making and all later ones, so that a terrain ends promptly.
    void stop() { stopped_ = true; }

private:
    bool carry_out_order();
    void plan(const Order& order);
    bool build();
    [[nodiscard]] Result<BuiltChunk> build(const Assignment& assignment, TerrainStats& work);
    bool bake_detail();

    /// Calls `step(report)` under the lock, and posts the report with all that is finished.
    template <class Step>
    void change_and_post(const Step& step) noexcept;
    void break_down(Error error) noexcept;

    Mailbox& mailbox_;
    const PipelineSetup setup_;
    std::atomic<bool> stopped_ = false;
    streaming::Planner planner_{&stopped_};  ///< The mailbox gives one order at a time.
    /// Edits have jobs waiting since the last order. One of those goes before the next order, or a
    /// single worker might do nothing but take orders.
    std::atomic<bool> owes_a_job_ = false;
    std::atomic<std::uint64_t> chunks_built_ = 0;

    std::mutex mutex_;  ///< Taken before the mailbox's, and never by the host's update().
    Schedule schedule_;
    DetailQueue details_;
};

}  // namespace karst::terrain
