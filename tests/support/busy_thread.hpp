// A thread that keeps working beside a test. libc++ 14 has no std::jthread.
#pragma once

#include <atomic>
#include <thread>

namespace karst::test {

/// Calls a function again and again, for as long as it lives.
class BusyThread {
public:
    template <class Step>
    explicit BusyThread(Step step)
        : thread_([this, step] {
              while (!is_ending_) {
                  step();
              }
          }) {}

    ~BusyThread() {
        is_ending_ = true;
        thread_.join();
    }

    BusyThread(const BusyThread&) = delete;
    BusyThread& operator=(const BusyThread&) = delete;

private:
    std::atomic<bool> is_ending_ = false;
    std::thread thread_;
};

}  // namespace karst::test
