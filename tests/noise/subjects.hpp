// Noises and warps behind one interface, with random settings, for tests that apply to both.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <random>
#include <vector>

#include "karst/noise/noise.hpp"
#include "karst/noise/warp.hpp"
#include "support/results.hpp"

namespace karst::test {

inline constexpr float infinity = std::numeric_limits<float>::infinity();

/// An array for each axis or output.
using Columns = std::vector<std::vector<float>>;

struct Boxes {
    Columns min;
    Columns max;
};

template <std::size_t D, class Vectors>
auto pointers(Vectors& columns) {
    std::array<decltype(columns[0].data()), D> result{};
    for (std::size_t axis = 0; axis < D; ++axis) {
        result[axis] = columns[axis].data();
    }
    return result;
}

template <std::size_t D, class Float, class SomeBoxes>
std::array<IntervalArrays<Float>, D> intervals(SomeBoxes& boxes) {
    std::array<IntervalArrays<Float>, D> result{};
    for (std::size_t axis = 0; axis < D; ++axis) {
        result[axis] = {boxes.min[axis].data(), boxes.max[axis].data()};
    }
    return result;
}

template <std::size_t D>
Columns evaluate(const Noise<D>& noise, const Columns& points) {
    Columns values{std::vector<float>(points[0].size())};
    noise.sample(pointers<D>(points), points[0].size(), values[0].data());
    return values;
}

template <std::size_t D>
Columns evaluate(const Warp<D>& warp, const Columns& points) {
    Columns moved(D, std::vector<float>(points[0].size()));
    warp.apply(pointers<D>(points), points[0].size(), pointers<D>(moved));
    return moved;
}

template <std::size_t D>
Boxes bound(const Noise<D>& noise, const Boxes& boxes) {
    Boxes ranges{{boxes.min[0]}, {boxes.max[0]}};
    noise.bound(intervals<D, const float>(boxes), boxes.min[0].size(),
                intervals<1, float>(ranges)[0]);
    return ranges;
}

template <std::size_t D>
Boxes bound(const Warp<D>& warp, const Boxes& boxes) {
    Boxes moved = boxes;
    warp.bound(intervals<D, const float>(boxes), boxes.min[0].size(), intervals<D, float>(moved));
    return moved;
}

class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}

    float between(float min, float max) {
        return min + (max - min) * static_cast<float>(engine_() >> 8) * 0x1p-24F;
    }

    float power_of_ten(float min, float max) { return std::pow(10.0F, between(min, max)); }

    template <class T>
    T one_of(std::initializer_list<T> choices) {
        return choices.begin()[engine_() % choices.size()];
    }

    template <class Enum>
    Enum up_to(Enum last) {
        return static_cast<Enum>(engine_() % (static_cast<unsigned>(last) + 1));
    }

    void roll(NoiseSettings& settings) {
        roll_octaves(settings);
        settings.type = up_to(NoiseType::value);
        settings.fractal = up_to(FractalType::ping_pong);
        settings.weighted_strength = one_of({0.0F, 0.0F, 0.4F, 1.0F});
        settings.ping_pong_strength = one_of({2.0F, 0.7F, 5.0F, -1.5F});
        settings.cellular_distance = up_to(CellularDistance::hybrid);
        settings.cellular_result = up_to(CellularResult::distance2_div);
        settings.cellular_jitter = one_of({1.0F, 1.0F, 0.0F, -0.5F, 1.8F, 4.0F});
    }

    void roll(WarpSettings& settings) {
        roll_octaves(settings);
        settings.type = up_to(WarpType::basic_grid);
        settings.fractal = up_to(WarpFractal::independent);
        settings.amplitude = one_of({30.0F, 1.0F, -200.0F});
    }

private:
    template <class Settings>
    void roll_octaves(Settings& settings) {
        settings.seed = static_cast<std::int32_t>(engine_());
        settings.frequency = one_of({1.0F / 64, 0.013F, -0.02F, 1.0F});
        settings.rotation = up_to(NoiseRotation::improve_xz_planes);
        settings.octaves = one_of({1, 2, 3, 5});
        settings.lacunarity = one_of({2.0F, 2.0F, 2.7F, 0.6F, -2.0F});
        settings.gain = one_of({0.5F, 0.5F, 1.3F, -0.6F, 0.0F});
    }

    std::mt19937 engine_;
};

template <template <std::size_t> class Kind, class KindSettings, std::size_t D>
struct Subject {
    using Settings = KindSettings;
    static constexpr std::size_t dimensions = D;

    static Kind<D> make(const Settings& settings, SimdLevel level = default_simd_level()) {
        return must(Kind<D>::create(settings, level));
    }
};

using Subjects = testing::Types<Subject<Noise, NoiseSettings, 2>, Subject<Noise, NoiseSettings, 3>,
                                Subject<Warp, WarpSettings, 2>, Subject<Warp, WarpSettings, 3>>;

}  // namespace karst::test
