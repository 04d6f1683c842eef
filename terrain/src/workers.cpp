#include "terrain/src/workers.hpp"

#include <chrono>
#include <condition_variable>
#include <mutex>

#include "core/src/fail.hpp"
#include "terrain/src/arena.hpp"

namespace karst::terrain {

using Executor = decltype(Threading::executor);

Result<void> check(const Threading& threading) {
    constexpr int max_threads = 1024;
    const int threads = threading.threads.value_or(0);
    if (threads < 0 || threads > max_threads) {
        return fail("the thread count is ", threads, "; use 0 to ", max_threads);
    }
    return {};
}

class Workers::Crew : public std::enable_shared_from_this<Crew> {
public:
    Crew(std::size_t size, Executor executor, TaskSource source)
        : size_(size), executor_(std::move(executor)), source_(std::move(source)) {}

    [[nodiscard]] std::size_t size() const { return size_; }

    void wake() {
        std::unique_lock lock(mutex_);
        // Counted under the lock: a task that ends now either sees the new work or has left.
        const std::size_t wanted = stopped_ ? 0 : std::min(size_ - working_, source_.count());
        const std::size_t missing = wanted - std::min(wanted, queued_);
        queued_ += missing;
        lock.unlock();
        for (std::size_t i = 0; i < missing; ++i) {
            executor_([crew = shared_from_this()] { crew->run(); });
        }
    }

    void stop() {
        std::unique_lock lock(mutex_);
        stopped_ = true;
        left_.wait(lock, [this] { return inside_ == 0; });
        lock.unlock();
        executor_ = nullptr;
    }

private:
    void run() {
        std::unique_lock lock(mutex_);
        --queued_;
        if (stopped_) {
            return;
        }
        ++inside_;
        ++working_;
        lock.unlock();
        // Queueing costs a tenth as much as a simple chunk, so a task does those of a short while.
        // It stays short, since the host's executor has other work too.
        const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(1);
        for (bool goes_on = true; goes_on;) {
            source_.run_one();
            wake();
            lock.lock();
            goes_on = !stopped_ && source_.count() > 0 && std::chrono::steady_clock::now() < end;
            lock.unlock();
        }

        lock.lock();
        --working_;
        lock.unlock();
        wake();

        lock.lock();
        --inside_;
        left_.notify_all();
    }

    const std::size_t size_;
    Executor executor_;
    TaskSource source_;

    std::mutex mutex_;
    std::condition_variable left_;
    std::size_t queued_ = 0;
    std::size_t working_ = 0;
    std::size_t inside_ = 0;  ///< Working, or about to queue more.
    bool stopped_ = false;
};

Workers::Workers(const Threading& threading, TaskSource source) {
    const int threads = threading.threads.value_or(std::max(1, core_count() - 1));
    Executor executor = threading.executor;
    if (!executor && threads > 0) {
        executor = make_arena(threads);
    }
    crew_ = std::make_shared<Crew>(threads, std::move(executor), std::move(source));
}

Workers::~Workers() {
    crew_->stop();
}

void Workers::wake() {
    crew_->wake();
}

bool Workers::has_threads() const {
    return crew_->size() > 0;
}

}  // namespace karst::terrain
