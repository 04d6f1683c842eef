// The workers' side of a terrain.
#pragma once

#include <mutex>

#include "terrain/src/chunk_builder.hpp"
#include "terrain/src/mailbox.hpp"

namespace karst::terrain {

/// Takes orders from a mailbox, and posts the groups that fulfil them. Thread-safe. The generator
/// never runs under a lock.
class Pipeline {
public:
    /// `moved` is called when there is a plan for new viewers or settings.
    Pipeline(Mailbox& mailbox, Recipe recipe, std::function<void()> moved)
        : mailbox_(mailbox), recipe_(std::move(recipe)), moved_(std::move(moved)) {}

    /// Makes a plan if one is due, or else builds one chunk. Returns false if there is no work.
    bool run_task();

    /// Gives up the plan in the making and all later ones, so that a terrain ends promptly.
    void stop() { stopped_ = true; }

private:
    void plan(Order order);
    bool build();
    void post(Report report);

    Mailbox& mailbox_;
    const Recipe recipe_;
    const std::function<void()> moved_;
    streaming::Planner planner_;  ///< The mailbox gives one order at a time.
    bool is_first_plan_ = true;
    std::atomic<bool> stopped_ = false;

    std::mutex mutex_;  ///< Taken before the mailbox's, and never by the host's update().
    Schedule schedule_;
    std::shared_ptr<const world::WorldState> world_;
    int chunk_size_ = 0;
};

}  // namespace karst::terrain
