// What is left of a Budget during one update.
#pragma once

#include "karst/terrain/update.hpp"

namespace karst::terrain {

class Allowance {
public:
    using Clock = std::chrono::steady_clock;

    struct Cost {
        std::size_t chunks = 0;
        std::size_t triangles = 0;
        std::size_t bytes = 0;
    };

    explicit Allowance(const Budget& budget) : budget_(budget) {}

    /// The first thing is always affordable, and so is what costs nothing.
    [[nodiscard]] bool can_afford(const Cost& cost) const {
        if (spent_.chunks == 0 || cost.chunks == 0) {
            return true;
        }
        return spent_.chunks + cost.chunks <= budget_.chunks &&
               spent_.triangles + cost.triangles <= budget_.triangles &&
               spent_.bytes + cost.bytes <= budget_.bytes &&
               (budget_.time == Seconds::max() || Clock::now() - began_ < budget_.time);
    }

    void spend(const Cost& cost) {
        spent_.chunks += cost.chunks;
        spent_.triangles += cost.triangles;
        spent_.bytes += cost.bytes;
    }

private:
    Budget budget_;
    Cost spent_;
    Clock::time_point began_ = Clock::now();
};

}  // namespace karst::terrain
