// Runs tasks on TBB, or on the host's executor.
#pragma once

#include <functional>
#include <memory>

#include "karst/core/result.hpp"
#include "karst/terrain/threading.hpp"

namespace karst::terrain {

[[nodiscard]] Result<void> check(const Threading& threading);

/// Both are called from any thread.
struct TaskSource {
    std::function<std::size_t()> count;  ///< How many tasks could start now.
    std::function<void()> run_one;
};

/// Which task runs is decided when a thread is free, not when it is queued. So priorities are
/// always current, and a cancelled task leaves nothing in a queue.
class Workers {
public:
    Workers(const Threading& threading, TaskSource source);
    /// Waits for the tasks that are running. After it, the source is not called.
    ~Workers();

    Workers(const Workers&) = delete;
    Workers& operator=(const Workers&) = delete;

    /// Call after anything that may have added tasks.
    void wake();

    [[nodiscard]] bool has_threads() const;

private:
    class Crew;

    std::shared_ptr<Crew> crew_;  ///< Queued tasks may outlive this object.
};

}  // namespace karst::terrain
