// Where the host and the workers meet.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>

#include "karst/terrain/update.hpp"
#include "terrain/src/schedule.hpp"
#include "world/src/world_state.hpp"

namespace karst::terrain {

/// All that a plan depends on.
struct Order {
    LodSettings lod;
    std::vector<Viewer> viewers;
    std::shared_ptr<const world::WorldState> world;
    Version version = 0;
    streaming::ChangedSpace changed;  ///< Since the last order.
    bool has_moved = false;  ///< The viewers or the settings are not those of the last order.
};

/// What a worker has to say after a task.
struct Report {
    std::vector<Delivery> deliveries;
    ScheduleStatus status;
    std::optional<Error> error;
    TerrainStats work;  ///< The counts and times of this task alone.
};

/// Holds the host's latest wishes and the workers' finished groups, and decides when it is worth
/// planning again. Thread-safe; nothing slow happens under its lock, so the host never stalls.
class Mailbox {
public:
    using Clock = std::chrono::steady_clock;

    // The host's side.

    void set_view(const LodSettings& settings, std::vector<Viewer> viewers);
    void set_world(std::shared_ptr<const world::WorldState> world,
                   const streaming::ChangedSpace& changed);

    /// Takes finished groups within the budget, and appends the errors so far.
    [[nodiscard]] std::vector<Delivery> collect(const Budget& budget, std::vector<Error>& errors);

    /// Whether a change of voxels in the box is yet to be collected.
    [[nodiscard]] bool has_unshown_change(const Box& box) const;
    [[nodiscard]] bool is_idle() const;
    void add_stats(TerrainStats& stats) const;

    /// Returns at once if there is something to collect, or nothing to wait for.
    void wait_for_news(Clock::duration timeout) const;

    // The workers' side.

    /// Only the settings and the viewers.
    [[nodiscard]] Order wanted_view() const;

    /// How many tasks could start now.
    [[nodiscard]] std::size_t task_count() const;

    /// The order to plan for, if a plan is due. No other is given until one is reported.
    [[nodiscard]] std::optional<Order> take_order();

    void post(Report report);

private:
    struct Finished {
        Delivery delivery;
        std::size_t plan = 0;
    };

    [[nodiscard]] bool plan_is_due() const;
    [[nodiscard]] bool world_is_due() const;
    [[nodiscard]] bool has_nothing_to_do() const;

    mutable std::mutex mutex_;
    mutable std::condition_variable news_;

    Order wanted_;
    Order planned_;
    bool planning_ = false;
    bool reconfigured_ = false;  ///< Settings or viewers changed in more than position.
    double moved_ = 0;           ///< The farthest that a viewer is from where it was planned.
    double patience_ = 0;        ///< How far that may be before unfinished work is given up.
    bool jumped_ = false;        ///< Since the viewers were planned for.
    /// If there are any, the plan is for these, as a step towards planned_.viewers.
    std::vector<Viewer> landing_;

    ScheduleStatus status_;
    std::deque<Finished> finished_;
    std::deque<std::pair<Version, streaming::ChangedSpace>> unshown_;
    std::vector<Error> errors_;
    TerrainStats totals_;
};

}  // namespace karst::terrain
