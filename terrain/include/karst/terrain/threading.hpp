// Where a terrain does its work.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

namespace karst {

enum class TaskPriority : std::uint8_t {
    urgent,      ///< A player is waiting: collision, and the meshes of small edits.
    normal,      ///< The rest of streaming.
    background,  ///< Detail textures.
};

struct Threading {
    /// The most tasks at a time, up to 1,024. The default leaves one core to the host, and keeps
    /// within the host's limit on TBB's threads. With 0, nothing happens until the host calls
    /// Terrain::work() or waits.
    ///
    /// Karst never changes that limit. If it is asked for more workers than TBB has, and has no
    /// executor, it starts threads of its own: as many as the system gives, until there are 16
    /// workers or one for each core.
    std::optional<int> threads;

    /// Runs tasks in place of the terrain's own TBB arena. For an arena of the host's:
    ///
    ///     [&arena](std::function<void()> task) { arena.enqueue(std::move(task)); }
    ///
    /// It is called from any thread, and must queue the task, not run it. A task that runs after
    /// the terrain is gone does nothing.
    std::function<void(std::function<void()>)> executor;

    /// The same for a job system with priorities; give one of the two. A task does whatever is most
    /// urgent when it runs, and ends when only work of a lower priority is left.
    std::function<void(std::function<void()>, TaskPriority)> priority_executor;
};

}  // namespace karst
