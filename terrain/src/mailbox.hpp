// Where the host and the workers meet.
//
// The host leaves its latest wishes here: a view, a world, and where that world has changed. A
// worker takes them as one *order*, plans for it, and gives the result to the schedule. Wishes that
// arrive meanwhile pile up into the next order, so work queues by the chunk and never by the call.
// In the other direction, workers post what is finished, and the host takes it in update().
#pragma once

#include <condition_variable>
#include <mutex>

#include "terrain/src/retry_timer.hpp"
#include "terrain/src/schedule.hpp"
#include "terrain/src/workers.hpp"

namespace karst::terrain {

struct Order {
    std::optional<View> view;  ///< None if the last plan only has to be revised.
    SharedWorld world;
    std::shared_ptr<const streaming::ChangeList> edits;  ///< Since the last order.
    bool retries = false;
    bool starts_over = false;
};

/// What a worker has to say after a step.
struct Report {
    Deliveries deliveries;
    Details details;
    ScheduleStatus status;
    std::size_t details_waiting = 0;
    std::size_t details_running = 0;
    bool has_failed = false;     ///< The step failed, and should be tried again.
    std::optional<Error> error;  ///< Why, unless the host has been told before.
    TerrainStats work;           ///< The counts and times of this step alone.
};

/// Thread-safe. Nothing slow happens under its lock, so the host never stalls.
class Mailbox {
public:
    using Clock = std::chrono::steady_clock;

    Mailbox();

    // The host's side.

    void set_view(View view) noexcept;
    void set_world(SharedWorld world, const streaming::ChangedSpace& changed) noexcept;

    /// Appends all that is finished. It also starts a retry, if it is time for one and the other
    /// chunks are done; or else one retry after another might keep those waiting for ever.
    void take_finished(Deliveries& deliveries, Details& details) noexcept;
    void take_errors(std::vector<Error>& errors);

    /// Says what the host has yet to collect of that, so that no more piles up behind it.
    void note_backlog(std::optional<std::size_t> oldest_plan, bool has_collected_edits) noexcept;

    /// Tries what has failed again, without the usual pause.
    void hurry_retry() noexcept;

    /// Whether a change of voxels in the box is yet to be taken.
    [[nodiscard]] bool has_unshown_change(const Box& box) const;
    [[nodiscard]] bool is_idle() const;
    void add_stats(TerrainStats& stats) const;

    /// Returns at once if there is something to take, or nothing to wait for.
    void wait_for_news(Clock::duration timeout) const;

    // The workers' side.

    [[nodiscard]] View wanted_view() const;

    /// The tasks that could start now.
    [[nodiscard]] TaskCounts task_counts() const;

    /// Nothing if none is due. No other is given until finish_order().
    [[nodiscard]] std::optional<Order> take_order();
    void finish_order() noexcept;

    void post(Report report) noexcept;

    /// The schedule has been abandoned. After a pause, the next order starts over.
    void post_breakdown(Error error) noexcept;

private:
    enum class Health : std::uint8_t {
        sound,
        broken,      ///< No order is given until the retry.
        recovering,  ///< The order that starts over is being carried out.
    };

    [[nodiscard]] bool view_is_due() const;
    [[nodiscard]] bool edits_are_due() const;
    [[nodiscard]] bool order_is_due() const;
    [[nodiscard]] bool has_chunk_jobs() const;
    [[nodiscard]] bool has_nothing_to_do() const;
    [[nodiscard]] bool would_be_blocked(const streaming::ChangedSpace& edit) const;
    void add_error(Error error) noexcept;

    mutable std::mutex mutex_;
    mutable std::condition_variable news_;

    // The wishes.
    ViewPacer pacer_;
    SharedWorld world_;
    streaming::ChangeList edits_;
    bool has_free_edit_ = false;  ///< One of `edits_` does not have to wait for a wave.
    RetryTimer retry_;
    Health health_ = Health::sound;

    /// Those of the order that is being carried out; null if there is none.
    std::shared_ptr<const streaming::ChangeList> ordered_edits_;

    // The results.
    ScheduleStatus status_;
    std::size_t details_waiting_ = 0;
    std::size_t details_running_ = 0;
    Deliveries finished_;
    Details details_;
    std::vector<Error> errors_;  ///< It has its room from the start.
    TerrainStats totals_;

    // How far behind the host is.
    std::optional<std::size_t> oldest_uncollected_plan_;
    bool host_took_edits_ = false;  ///< Since the last order.
};

}  // namespace karst::terrain
