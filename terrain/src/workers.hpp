// Runs tasks on TBB, or on the host's executor.
#pragma once

#include <functional>
#include <memory>

#include "karst/core/result.hpp"
#include "karst/terrain/threading.hpp"

namespace karst::terrain {

[[nodiscard]] Result<void> check(const Threading& threading);

/// How many tasks could start now, for each TaskPriority.
struct TaskCounts {
    std::size_t urgent = 0;
    std::size_t normal = 0;
    std::size_t background = 0;

    /// Those of this priority or a more urgent one.
    [[nodiscard]] std::size_t down_to(TaskPriority priority) const {
        return urgent + (priority >= TaskPriority::normal ? normal : 0) +
               (priority >= TaskPriority::background ? background : 0);
    }
};

/// Both are called from any thread, and must not throw.
struct TaskSource {
    std::function<TaskCounts()> count;
    std::function<void()> run_one;
};

/// Which task runs is decided when a thread is free, not when it is queued. So priorities are
/// always current, and a cancelled task leaves nothing in a queue.
///
/// The working memory of the tasks belongs to this object, and not to the threads that run them.
class Workers {
public:
    Workers(const Threading& threading, TaskSource source);
    /// Waits for the tasks that are running. After it, the source is not called.
    ~Workers();

    Workers(const Workers&) = delete;
    Workers& operator=(const Workers&) = delete;

    /// Call after anything that may have added tasks.
    void wake() noexcept;

    [[nodiscard]] bool has_threads() const;

    /// Whether the last task could not be queued. The next wake() tries again.
    [[nodiscard]] bool is_stalled() const;
    /// Why, once for each stall.
    [[nodiscard]] std::optional<Error> take_error();

private:
    class Crew;

    std::shared_ptr<Crew> crew_;  ///< Queued tasks may outlive this object.
};

}  // namespace karst::terrain
