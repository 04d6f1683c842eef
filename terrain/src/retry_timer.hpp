// When to try again what has failed.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>

namespace karst::terrain {

/// The first retry is at once, and each later one waits twice as long, up to two seconds. Only the
/// host's calls move it on, so no thread has to sleep, and a terrain is idle between two tries.
class RetryTimer {
public:
    using Clock = std::chrono::steady_clock;

    void note_failure() {
        if (state_ == State::resting) {
            state_ = State::failed;
        }
    }

    void tick(Clock::time_point now) {
        using namespace std::chrono_literals;
        if (state_ == State::failed) {
            if (now - due_at_ > 10s) {
                pause_ = 0s;  // The last trouble was long ago.
            }
            state_ = State::waiting;
            due_at_ = now + pause_;
            pause_ = std::clamp<Clock::duration>(pause_ * 2, 50ms, 2s);
        }
        if (state_ == State::waiting && now >= due_at_) {
            state_ = State::due;
        }
    }

    /// Skips the pause.
    void hurry() {
        if (state_ != State::resting) {
            state_ = State::due;
        }
    }

    [[nodiscard]] bool is_due() const { return state_ == State::due; }
    void note_retry() { state_ = State::resting; }

private:
    enum class State : std::uint8_t {
        resting,  ///< Nothing has failed since the last try.
        failed,   ///< The pause starts at the next tick.
        waiting,
        due,
    };

    State state_ = State::resting;
    Clock::duration pause_{0};
    Clock::time_point due_at_;
};

}  // namespace karst::terrain
