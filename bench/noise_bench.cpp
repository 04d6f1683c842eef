// Noise, warps and their bounds, on a chunk's grid in bricks of 4 x 4 x 4, as graphs ask for them.
// KARST_SIMD chooses the instruction set.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "karst/noise/noise.hpp"
#include "karst/noise/warp.hpp"

namespace karst {
namespace {

constexpr std::size_t point_count = 32768;
constexpr std::size_t batch_size = 1024;

/// The points of a chunk, brick after brick; in 2D, of a square, tile after tile.
template <std::size_t D>
struct Grid {
    static constexpr std::size_t brick_size = D == 2 ? 16 : 64;
    static constexpr std::size_t brick_count = point_count / brick_size;

    std::array<std::vector<float>, D> points;
    std::array<std::vector<float>, D> brick_min;
    std::array<std::vector<float>, D> brick_max;

    explicit Grid(float spacing) {
        constexpr std::size_t brick_bits = D == 2 ? 6 : 3;
        for (std::size_t axis = 0; axis < D; ++axis) {
            const std::size_t rank = axis == 0 ? 0 : D - axis;  // x, then z, then y.
            for (std::size_t i = 0; i < point_count; ++i) {
                const std::size_t brick =
                    (i / brick_size >> (rank * brick_bits)) % (1 << brick_bits);
                const std::size_t voxel = brick * 4 + (i >> (rank * 2)) % 4 + 100 * (axis + 1);
                points[axis].push_back(static_cast<float>(voxel) * spacing);
            }
            for (std::size_t i = 0; i < point_count; i += brick_size) {
                brick_min[axis].push_back(points[axis][i]);
                brick_max[axis].push_back(points[axis][i + brick_size - 1]);
            }
        }
    }

    std::array<const float*, D> points_from(std::size_t first) const {
        std::array<const float*, D> result{};
        for (std::size_t axis = 0; axis < D; ++axis) {
            result[axis] = &points[axis][first];
        }
        return result;
    }

    std::array<IntervalArrays<const float>, D> bricks_from(std::size_t first) const {
        std::array<IntervalArrays<const float>, D> result{};
        for (std::size_t axis = 0; axis < D; ++axis) {
            result[axis] = {&brick_min[axis][first], &brick_max[axis][first]};
        }
        return result;
    }
};

template <class Batch>
void run_batches(benchmark::State& state, std::size_t count, std::size_t size, const Batch& batch) {
    while (state.KeepRunning()) {
        for (std::size_t first = 0; first < count; first += size) {
            batch(first);
        }
    }
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(count));
}

template <std::size_t D>
void sample(benchmark::State& state, const NoiseSettings& settings) {
    const Grid<D> grid(static_cast<float>(1 << state.range(0)));
    const Noise<D> noise = Noise<D>::create(settings).value();
    std::vector<float> values(batch_size);
    run_batches(state, point_count, batch_size, [&](std::size_t first) {
        noise.sample(grid.points_from(first), batch_size, values.data());
    });
}

template <std::size_t D>
void warp(benchmark::State& state, const WarpSettings& settings) {
    const Grid<D> grid(static_cast<float>(1 << state.range(0)));
    const Warp<D> warp = Warp<D>::create(settings).value();
    std::vector<float> storage(batch_size * D);
    std::array<float*, D> moved{};
    for (std::size_t axis = 0; axis < D; ++axis) {
        moved[axis] = &storage[axis * batch_size];
    }
    run_batches(state, point_count, batch_size,
                [&](std::size_t first) { warp.apply(grid.points_from(first), batch_size, moved); });
}

/// Also reports the mean width of the ranges, and of the spread of the bricks' own samples.
template <std::size_t D>
void bound(benchmark::State& state, const NoiseSettings& settings) {
    const Grid<D> grid(1);
    const Noise<D> noise = Noise<D>::create(settings).value();
    const auto boxes = static_cast<std::size_t>(state.range(0));
    std::vector<float> min(grid.brick_count);
    std::vector<float> max(grid.brick_count);
    run_batches(state, grid.brick_count, boxes, [&](std::size_t first) {
        noise.bound(grid.bricks_from(first), boxes, {&min[first], &max[first]});
    });
    for (std::size_t brick = 0; brick < grid.brick_count; ++brick) {
        std::array<float, Grid<D>::brick_size> values{};
        noise.sample(grid.points_from(brick * values.size()), values.size(), values.data());
        const auto [low, high] = std::minmax_element(values.begin(), values.end());
        state.counters["width"] +=
            static_cast<double>((max[brick] - min[brick]) / grid.brick_count);
        state.counters["spread"] += static_cast<double>((*high - *low) / grid.brick_count);
    }
}

template <std::size_t D>
bool register_benchmarks() {
    const auto add = [](const std::string& name, auto function, const auto& settings) {
        const std::string full_name = name + (D == 2 ? "_2d" : "_3d");
        return benchmark::RegisterBenchmark(full_name.c_str(), function, settings);
    };
    const std::array<std::string, 6> types{"simplex", "smooth_simplex", "cellular",
                                           "perlin",  "value_cubic",    "value"};
    for (std::size_t i = 0; i < types.size(); ++i) {
        const NoiseSettings one{.type = static_cast<NoiseType>(i), .fractal = FractalType::none};
        const NoiseSettings four{.type = one.type, .frequency = 1.0F / 128, .octaves = 4};
        add("sample/one_octave/" + types[i], sample<D>, one)->ArgName("lod")->Arg(0);
        add("sample/four_octaves/" + types[i], sample<D>, four)->ArgName("lod")->Arg(0)->Arg(3);
        add("bound/four_octaves/" + types[i], bound<D>, four)->ArgName("boxes")->Arg(1)->Arg(64);
    }
    const std::array<std::string, 3> warps{"simplex", "simplex_reduced", "basic_grid"};
    for (std::size_t i = 0; i < warps.size(); ++i) {
        const WarpSettings settings{.type = static_cast<WarpType>(i)};
        add("warp/" + warps[i], warp<D>, settings)->ArgName("lod")->Arg(0)->Arg(3);
    }
    return true;
}

[[maybe_unused]] const bool registered = register_benchmarks<2>() && register_benchmarks<3>();

}  // namespace
}  // namespace karst
