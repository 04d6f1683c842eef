#include "terrain/src/arena.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <memory>
#include <optional>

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
    explicit Arena(int threads) : arena_(threads, 0) {
        if (threads >= core_count()) {
            limit_.emplace(tbb::global_control::max_allowed_parallelism, threads + 1);
        }
        arena_.initialize();
    }

    /// TBB would keep tasks that no worker has taken, with all that they hold. So they run here.
    ~Arena() {
        arena_.execute([this] { tasks_.wait(); });
    }

    void enqueue(std::function<void()> task) {
        auto* const queued = new std::function<void()>(std::move(task));
        note_queued(queued);
        arena_.enqueue(tasks_.defer([queued] {
            note_started(queued);
            (*std::unique_ptr<std::function<void()>>(queued))();
        }));
    }

private:
    std::optional<tbb::global_control> limit_;
    tbb::task_arena arena_;
    /// Isolated, so that a host that cancels its own tasks does not cancel these.
    tbb::task_group_context context_{tbb::task_group_context::isolated};
    tbb::task_group tasks_{context_};
};

}  // namespace

int core_count() {
    return tbb::info::default_concurrency();
}

std::function<void(std::function<void()>)> make_arena(int threads) {
    return [arena = std::make_shared<Arena>(threads)](std::function<void()> task) {
        arena->enqueue(std::move(task));
    };
}

}  // namespace karst::terrain
