#include "terrain/src/edit_queue.hpp"

#include <utility>

namespace karst::terrain {

void EditQueue::push(Entry entry) {
    const std::lock_guard lock(mutex_);
    waiting_.push_back(std::move(entry));
}

EditId EditQueue::add(Change change) {
    const EditId id{last_id_ + 1};
    push({std::move(change), FinishedEdit{id}});
    ++last_id_;
    return id;
}

void EditQueue::add_step(std::function<void()> step) {
    push({[step = std::move(step)] {
        step();
        return EditResult{};
    }});
}

bool EditQueue::has_task() {
    const std::lock_guard lock(mutex_);
    return !waiting_.empty() && !is_running_;
}

bool EditQueue::run_task() noexcept {
    std::unique_lock lock(mutex_);
    if (waiting_.empty() || is_running_) {
        return false;
    }
    is_running_ = true;
    Entry& entry = waiting_.front();
    lock.unlock();

    Result<EditResult> result = std::exchange(entry.change, nullptr)();

    lock.lock();
    if (entry.outcome) {
        entry.outcome->result = std::move(result);
        finished_.splice(finished_.end(), waiting_, waiting_.begin());
    } else {
        waiting_.pop_front();
    }
    is_running_ = false;
    progressed_.notify_all();
    return true;
}

bool EditQueue::is_finished() const {
    const std::lock_guard lock(mutex_);
    return waiting_.empty();
}

void EditQueue::finish() noexcept {
    while (!is_finished()) {
        if (!run_task()) {
            std::unique_lock lock(mutex_);
            progressed_.wait(lock, [this] { return !is_running_; });
        }
    }
}

void EditQueue::wait_for_progress(Seconds timeout) {
    std::unique_lock lock(mutex_);
    progressed_.wait_for(lock, timeout, [this] { return waiting_.empty() || !finished_.empty(); });
}

void EditQueue::take_results(std::vector<FinishedEdit>& results) {
    const std::lock_guard lock(mutex_);
    while (!finished_.empty()) {
        results.push_back(std::move(*finished_.front().outcome));
        finished_.pop_front();
    }
}

bool EditQueue::is_idle() const {
    const std::lock_guard lock(mutex_);
    return waiting_.empty() && finished_.empty();
}

}  // namespace karst::terrain
