// More workers than TBB has.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace karst::terrain {

/// One queue of tasks, which both borrowed workers and threads of its own take from.
///
/// TBB gives more workers only if its limit is raised for the whole process. That would override a
/// host's wishes, and TBB ends the program if the system then refuses a thread. So the extra
/// threads are started here, one by one as they are needed, and a refusal only means fewer of them.
class SharedQueue {
public:
    using Task = std::function<void()>;

    /// `borrow` runs a function on one of `borrowed` workers. Its owner must have waited for those
    /// functions before this object is destroyed.
    SharedQueue(std::function<void(Task)> borrow, int borrowed, int own);
    /// Runs the tasks that are left.
    ~SharedQueue();

    SharedQueue(const SharedQueue&) = delete;
    SharedQueue& operator=(const SharedQueue&) = delete;

    /// If it throws, the task is not queued.
    void enqueue(Task task);

private:
    void find_worker();
    void run_all(std::unique_lock<std::mutex>& lock);
    void serve();

    const std::function<void(Task)> borrow_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<Task> tasks_;
    std::vector<std::thread> threads_;
    int left_to_borrow_;
    int left_to_start_;
    std::size_t sleeping_ = 0;
    bool is_closing_ = false;
};

}  // namespace karst::terrain
