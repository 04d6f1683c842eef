// Edits that the workers make, so that the host does not wait for the save or the generator.
//
// One thread at a time may change a world. So the queue runs one entry at a time, in order, and the
// host finishes the queue before it changes the world itself. The world then ends up exactly as if
// every edit had been made at its call.
#pragma once

#include <condition_variable>
#include <functional>
#include <list>
#include <mutex>

#include "karst/terrain/update.hpp"

namespace karst::terrain {

/// The host's thread calls everything but has_task() and run_task().
class EditQueue {
public:
    /// It must not throw.
    using Change = std::function<Result<EditResult>()>;

    [[nodiscard]] EditId add(Change change);
    /// For a step that has no result, such as the end of an undo group. It must not throw.
    void add_step(std::function<void()> step);

    /// Whether run_task() would find something to do now.
    [[nodiscard]] bool has_task();
    bool run_task() noexcept;

    /// Whether all entries have run.
    [[nodiscard]] bool is_finished() const;
    /// Runs them on this thread, or waits for the worker that is running one.
    void finish() noexcept;
    void wait_for_progress(Seconds timeout);

    /// Appends the results, in order. If memory runs out, the rest stay for the next call.
    void take_results(std::vector<FinishedEdit>& results);
    /// Whether all entries have run, and their results have been taken.
    [[nodiscard]] bool is_idle() const;

private:
    /// It has room for its result, so that running it needs no memory of the queue's.
    struct Entry {
        Change change;
        std::optional<FinishedEdit> outcome;  ///< None for a step.
    };

    void push(Entry entry);

    std::uint64_t last_id_ = 0;
    mutable std::mutex mutex_;
    std::condition_variable progressed_;
    std::list<Entry> waiting_;  ///< The first may be running.
    std::list<Entry> finished_;
    bool is_running_ = false;
};

}  // namespace karst::terrain
