// Where a terrain does its work.
#pragma once

#include <functional>
#include <optional>

namespace karst {

struct Threading {
    /// The most tasks at a time, up to 1,024. The default leaves one core to the host. With 0,
    /// nothing happens until the host calls Terrain::work() or waits.
    ///
    /// TBB has one worker fewer than there are cores. Asking for more, without an executor,
    /// raises that limit for the process while the terrain lives.
    std::optional<int> threads;

    /// Runs tasks in place of the terrain's own TBB arena. For an arena of the host's:
    ///
    ///     [&arena](std::function<void()> task) { arena.enqueue(std::move(task)); }
    ///
    /// It is called from any thread, and must queue the task, not run it. A task that runs after
    /// the terrain is gone does nothing.
    std::function<void(std::function<void()>)> executor;
};

}  // namespace karst
