#include "terrain/src/arena.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <memory>

#include "terrain/src/shared_queue.hpp"
#include "terrain/src/worker_exit.hpp"

#ifdef KARST_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace karst::terrain {
namespace {

/// The thread sanitizer cannot see into the system's TBB. So this file is compiled without it, and
/// tells it what TBB promises: a task runs after it was queued.
#ifdef KARST_THREAD_SANITIZER
constexpr auto note_queued = __tsan_release;
constexpr auto note_started = __tsan_acquire;
#else
constexpr auto note_queued = [](void* /*task*/) {};
constexpr auto note_started = note_queued;
#endif

class Arena {
public:
    explicit Arena(int threads) : arena_(threads, 0) { arena_.initialize(); }

    /// TBB would keep tasks that no worker has taken, with all that they hold. So they run here.
    ~Arena() {
        arena_.execute([this] { tasks_.wait(); });
    }

    void enqueue(std::function<void()> task) {
        auto owned = std::make_unique<std::function<void()>>(std::move(task));
        std::function<void()>* const queued = owned.get();
        note_queued(queued);
        arena_.enqueue(tasks_.defer([queued] {
            note_started(queued);
            (*std::unique_ptr<std::function<void()>>(queued))();
        }));
        std::ignore = owned.release();
    }

private:
    tbb::task_arena arena_;
    /// Isolated, so that a host that cancels its own tasks does not cancel these.
    tbb::task_group_context context_{tbb::task_group_context::isolated};
    tbb::task_group tasks_{context_};
};

/// The arena ends first, and waits for the functions that the queue has given it.
struct WidenedArena {
    WidenedArena(int borrowed, int own)
        : queue([this](SharedQueue::Task task) { arena.enqueue(std::move(task)); }, borrowed, own),
          arena(borrowed) {}

    SharedQueue queue;
    Arena arena;
};

}  // namespace

int tbb_worker_count() {
    const std::size_t limit =
        tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
    const auto cores = static_cast<std::size_t>(tbb::info::default_concurrency());
    return static_cast<int>(std::min(limit, cores)) - 1;
}

int most_useful_workers() {
    return std::max(16, tbb::info::default_concurrency());
}

std::function<void(std::function<void()>)> make_arena(int threads) {
    prepare_workers_for_exit();
    // For tasks that are queued, TBB has one worker whatever its limit.
    const int borrowed = std::max(1, tbb_worker_count());
    if (threads <= borrowed) {
        return [arena = std::make_shared<Arena>(threads)](std::function<void()> task) {
            arena->enqueue(std::move(task));
        };
    }
    const auto widened = std::make_shared<WidenedArena>(borrowed, threads - borrowed);
    return [widened](std::function<void()> task) { widened->queue.enqueue(std::move(task)); };
}

}  // namespace karst::terrain
