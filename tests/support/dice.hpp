// Seeded random choices.
#pragma once

#include <random>
#include <vector>

#include "karst/core/coordinates.hpp"

namespace karst::test {

class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}

    /// Both ends included.
    int whole(int low, int high) { return std::uniform_int_distribution(low, high)(engine_); }
    float real(float low, float high) { return std::uniform_real_distribution(low, high)(engine_); }
    double wide(double low, double high) {
        return std::uniform_real_distribution(low, high)(engine_);
    }
    bool one_in(int count) { return whole(1, count) == 1; }
    Vec3 point(float reach) {
        return {real(-reach, reach), real(-reach, reach), real(-reach, reach)};
    }

    template <class Items>
    const auto& among(const Items& items) {
        return *(std::begin(items) + whole(0, static_cast<int>(std::size(items)) - 1));
    }

    std::vector<Vec3> points(std::size_t count, float reach) {
        std::vector<Vec3> all(count);
        for (Vec3& one : all) {
            one = point(reach);
        }
        return all;
    }

private:
    std::mt19937 engine_;
};

}  // namespace karst::test
