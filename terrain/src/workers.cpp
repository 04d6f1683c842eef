#include "terrain/src/workers.hpp"

#include <array>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "terrain/src/arena.hpp"

namespace karst::terrain {

using Executor = decltype(Threading::priority_executor);

Result<void> check(const Threading& threading) {
    constexpr int max_threads = 1024;
    const int threads = threading.threads.value_or(0);
    if (threads < 0 || threads > max_threads) {
        return fail("the thread count is ", threads, "; use 0 to ", max_threads);
    }
    if (threading.executor && threading.priority_executor) {
        return fail("there is both an executor and a priority_executor; give one of them");
    }
    return {};
}

class Workers::Crew : public std::enable_shared_from_this<Crew> {
public:
    Crew(std::size_t size, Executor executor, bool has_priorities, TaskSource source)
        : size_(size),
          has_priorities_(has_priorities),
          executor_(std::move(executor)),
          source_(std::move(source)),
          desks_(size) {}

    [[nodiscard]] std::size_t size() const { return size_; }

    void wake() noexcept {
        for (std::optional<TaskPriority> next = claim_task(); next; next = claim_task()) {
            if (!enqueue(*next)) {
                return;
            }
        }
    }

    void stop() {
        std::unique_lock lock(mutex_);
        stopped_ = true;
        left_.wait(lock, [this] { return inside_ == 0; });
        lock.unlock();
        executor_ = nullptr;
        desks_.clear();
    }

    [[nodiscard]] bool is_stalled() {
        const std::lock_guard lock(mutex_);
        return is_stalled_;
    }

    [[nodiscard]] std::optional<Error> take_error() {
        const std::lock_guard lock(mutex_);
        return std::exchange(error_, std::nullopt);
    }

private:
    /// The working memory of one task at a time.
    struct Desk {
        ScratchPool scratch;
        std::thread::id last_user;
        bool is_taken = false;
    };

    /// Counts one more task as queued, if there is work and room for it. A task of a low priority
    /// may be long in coming, so it does not count as one for more urgent work.
    std::optional<TaskPriority> claim_task() {
        // Counted under the lock: a task that ends now either sees the new work or has left.
        const std::lock_guard lock(mutex_);
        if (stopped_ || working_ == size_) {
            return std::nullopt;
        }
        const TaskCounts counts = count_tasks();
        std::size_t queued = 0;
        for (const TaskPriority priority :
             {TaskPriority::urgent, TaskPriority::normal, TaskPriority::background}) {
            queued += queued_at(priority);
            if (queued < std::min(size_ - working_, counts.down_to(priority))) {
                ++queued_at(priority);
                return priority;
            }
        }
        return std::nullopt;
    }

    bool enqueue(TaskPriority priority) noexcept {
        Result<> queued = without_exceptions([&]() -> Result<> {
            executor_([crew = shared_from_this(), priority] { crew->run(priority); }, priority);
            return {};
        });
        const std::lock_guard lock(mutex_);
        if (!queued) {
            --queued_at(priority);
            if (!is_stalled_) {
                error_ = std::move(queued.error());
            }
        }
        is_stalled_ = !queued;
        return !is_stalled_;
    }

    void run(TaskPriority priority) noexcept {
        std::unique_lock lock(mutex_);
        --queued_at(priority);
        if (stopped_ || working_ == size_) {
            return;
        }
        ++inside_;
        ++working_;
        Desk& desk = take_desk();
        lock.unlock();
        work_a_while(desk, priority);

        lock.lock();
        desk.is_taken = false;
        --working_;
        lock.unlock();
        wake();

        lock.lock();
        --inside_;
        left_.notify_all();
    }

    /// Queueing costs a tenth as much as a simple chunk, so a task does those of a short while. It
    /// stays short, since the host's executor has other work too.
    void work_a_while(Desk& desk, TaskPriority priority) {
        const ScratchPool::Use use(desk.scratch);
        const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(1);
        for (bool goes_on = true; goes_on;) {
            source_.run_one();
            wake();
            const std::lock_guard lock(mutex_);
            goes_on = !stopped_ && count_tasks().down_to(priority) > 0 &&
                      std::chrono::steady_clock::now() < end;
        }
    }

    /// If it can, the one that this thread had last, whose memory is in this core's cache.
    Desk& take_desk() {
        const std::thread::id user = std::this_thread::get_id();
        auto desk = std::find_if(desks_.begin(), desks_.end(), [&](const Desk& one) {
            return !one.is_taken && one.last_user == user;
        });
        if (desk == desks_.end()) {
            desk = std::find_if(desks_.begin(), desks_.end(), [](const Desk& one) {
                return !one.is_taken && one.last_user == std::thread::id();
            });
        }
        if (desk == desks_.end()) {
            desk = std::find_if(desks_.begin(), desks_.end(),
                                [](const Desk& one) { return !one.is_taken; });
        }
        KARST_ASSERT(desk != desks_.end());
        desk->is_taken = true;
        desk->last_user = user;
        return *desk;
    }

    [[nodiscard]] TaskCounts count_tasks() const {
        const TaskCounts counts = source_.count();
        return has_priorities_ ? counts
                               : TaskCounts{.normal = counts.down_to(TaskPriority::background)};
    }

    std::size_t& queued_at(TaskPriority priority) {
        return queued_[static_cast<std::size_t>(priority)];
    }

    const std::size_t size_;
    const bool has_priorities_;
    Executor executor_;
    TaskSource source_;

    std::mutex mutex_;
    std::condition_variable left_;
    std::vector<Desk> desks_;
    std::array<std::size_t, 3> queued_{};
    std::size_t working_ = 0;
    std::size_t inside_ = 0;  ///< Working, or about to queue more.
    bool stopped_ = false;
    bool is_stalled_ = false;
    std::optional<Error> error_;
};

Workers::Workers(const Threading& threading, TaskSource source) {
    int threads = threading.threads.value_or(std::max(1, tbb_worker_count()));
    Executor executor = threading.priority_executor;
    decltype(Threading::executor) plain = threading.executor;
    if (!executor && !plain && threads > 0) {
        threads = std::min(threads, most_useful_workers());
        plain = make_arena(threads);
    }
    if (plain) {
        executor = [plain](std::function<void()> task, TaskPriority) { plain(std::move(task)); };
    }
    crew_ = std::make_shared<Crew>(threads, std::move(executor),
                                   threading.priority_executor != nullptr, std::move(source));
}

Workers::~Workers() {
    crew_->stop();
}

void Workers::wake() noexcept {
    crew_->wake();
}

bool Workers::has_threads() const {
    return crew_->size() > 0;
}

bool Workers::is_stalled() const {
    return crew_->is_stalled();
}

std::optional<Error> Workers::take_error() {
    return crew_->take_error();
}

}  // namespace karst::terrain
