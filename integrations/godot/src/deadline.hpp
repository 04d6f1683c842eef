// The end of a frame's budget of time.
#pragma once

#include "karst/terrain/update.hpp"

namespace karst::godot {

class Deadline {
public:
    explicit Deadline(Seconds budget) : budget_(budget) {}

    [[nodiscard]] Seconds left() const {
        const Seconds spent = std::chrono::steady_clock::now() - began_;
        return std::max(budget_ - spent, Seconds(0));
    }
    [[nodiscard]] bool has_passed() const { return left() == Seconds(0); }

private:
    Seconds budget_;
    std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

}  // namespace karst::godot
