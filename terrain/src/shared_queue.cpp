#include "terrain/src/shared_queue.hpp"

#include <system_error>

namespace karst::terrain {

SharedQueue::SharedQueue(std::function<void(Task)> borrow, int borrowed, int own)
    : borrow_(std::move(borrow)), left_to_borrow_(borrowed), left_to_start_(own) {}

SharedQueue::~SharedQueue() {
    {
        const std::lock_guard lock(mutex_);
        is_closing_ = true;
    }
    changed_.notify_all();
    for (std::thread& thread : threads_) {
        thread.join();
    }
}

void SharedQueue::enqueue(Task task) {
    const std::lock_guard lock(mutex_);
    find_worker();
    tasks_.push_back(std::move(task));
}

/// For one more task. If all are busy, the first to finish takes it.
void SharedQueue::find_worker() {
    if (left_to_borrow_ > 0) {
        borrow_([this] {
            std::unique_lock lock(mutex_);
            run_all(lock);
            ++left_to_borrow_;
        });
        --left_to_borrow_;
        return;
    }
    changed_.notify_one();
    if (left_to_start_ > 0 && sleeping_ <= tasks_.size()) {
        try {
            threads_.emplace_back([this] { serve(); });
            --left_to_start_;
        } catch (const std::system_error&) {
            left_to_start_ = 0;
        }
    }
}

void SharedQueue::run_all(std::unique_lock<std::mutex>& lock) {
    while (!tasks_.empty()) {
        Task task = std::move(tasks_.front());
        tasks_.pop_front();
        lock.unlock();
        task();
        task = nullptr;
        lock.lock();
    }
}

void SharedQueue::serve() {
    std::unique_lock lock(mutex_);
    for (run_all(lock); !is_closing_; run_all(lock)) {
        ++sleeping_;
        changed_.wait(lock, [this] { return is_closing_ || !tasks_.empty(); });
        --sleeping_;
    }
}

}  // namespace karst::terrain
