// Noise at points.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "noise/src/noise_sample.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/src/simd_dispatch.hpp"
#include "noise/src/cellular_noise-inl.hpp"
#include "noise/src/fractal-inl.hpp"
#include "noise/src/grid_noise-inl.hpp"
#include "noise/src/noise_plan.hpp"
#include "noise/src/simplex_noise-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::noise::HWY_NAMESPACE {
namespace {

/// Points go through the octaves a block at a time. The vectors of a block do not depend on each
/// other, so the processor overlaps them, and a kernel's tables stay in registers.
constexpr std::size_t block_size = 256;

/// One vector of points, between two octaves.
template <std::size_t D, class Lanes>
struct Progress {
    std::array<Lanes, D> point;
    Floats sum;
    Floats damping;
};

/// What a loop samples with. It lives in the loop's own frame, so that it can stay in registers.
template <class Noise>
HWY_INLINE Noise sampler_for(const Noise& noise) {
    return noise;
}

template <std::size_t D>
HWY_INLINE PerlinSampler<D> sampler_for(const PerlinNoise<D>& /*noise*/) {
    return {};
}

template <std::size_t D, class Lanes, class Noise>
HWY_NOINLINE void add_octaves(const NoisePlan& plan, const Noise& kind,
                              Progress<D, Lanes>* HWY_RESTRICT block, std::size_t vectors) {
    auto noise = sampler_for(kind);
    const NoiseSettings settings = plan.settings;
    const bool weighted = plan.weighted;
    for (const Octave octave : plan.octaves) {
        for (std::size_t i = 0; i < vectors; ++i) {
            Progress<D, Lanes>& progress = block[i];
            const std::array<Lanes, D> point = progress.point;
            progress.point = scaled_by(point, settings.lacunarity);
            const Floats value = noise.sample(for_kernels(point), octave.seed);
            const Floats shape = shaped(settings.fractal, settings.ping_pong_strength, value);
            Floats term = shape * splat(octave.amplitude);
            if (weighted) {
                term *= progress.damping;
                progress.damping *= damping_by<D>(shape, settings.weighted_strength);
            }
            progress.sum += term;
        }
    }
}

/// With no fractal, points go straight from their arrays to their values.
template <std::size_t D, class Number, class Noise>
HWY_NOINLINE void sample_plainly(const NoisePlan& plan, const Noise& kind,
                                 const PointArrays<D, Number> points, std::size_t count,
                                 float* values) {
    auto noise = sampler_for(kind);
    const float frequency = plan.settings.frequency;
    const Orientation orientation = plan.orientation;
    const std::uint32_t seed = plan.octaves.front().seed;
    for (std::size_t first = 0; first < count; first += lane_count) {
        const auto point = scaled_by(load_points(points, first, first + lane_count), frequency);
        // As in a sum of octaves, -0 becomes 0.
        hn::StoreU(splat(0) + noise.sample(for_kernels(orient(orientation, point)), seed),
                   FloatTag(), values + first);
    }
}

template <std::size_t D, class Number, class Noise>
void sample_with(const NoisePlan& plan, const Noise& noise, const PointArrays<D, Number>& points,
                 std::size_t count, float* values) {
    const std::size_t done =
        plan.settings.fractal == FractalType::none ? count - count % lane_count : 0;
    sample_plainly(plan, noise, points, done, values);

    std::array<Progress<D, LanesOf<Number>>, block_size / lane_count> block;
    const float frequency = plan.settings.frequency;
    for (std::size_t start = done; start < count; start += block_size) {
        const std::size_t end = std::min(count, start + block_size);
        std::size_t vectors = 0;
        for (std::size_t first = start; first < end; first += lane_count) {
            const auto point = scaled_by(load_points(points, first, count), frequency);
            block[vectors++] = {orient(plan.orientation, point), splat(0), splat(1)};
        }
        add_octaves(plan, noise, block.data(), vectors);
        for (std::size_t i = 0; i < vectors; ++i) {
            const std::size_t first = start + i * lane_count;
            store_some(block[i].sum, values + first, count - first);
        }
    }
}

template <std::size_t D, class Number>
void sample_points(const NoisePlan& plan, const PointArrays<D, Number>& points, std::size_t count,
                   float* values) {
    switch (plan.settings.type) {
        case NoiseType::simplex:
            return sample_with(plan, SimplexNoise<D, SimplexLattice<D>>(), points, count, values);
        case NoiseType::smooth_simplex:
            return sample_with(plan, SimplexNoise<D, SmoothSimplexLattice<D>>(), points, count,
                               values);
        case NoiseType::cellular:
            return sample_with(plan, CellularNoise<D>(plan), points, count, values);
        case NoiseType::perlin:
            return sample_with(plan, PerlinNoise<D>(), points, count, values);
        case NoiseType::value_cubic:
            return sample_with(plan, CubicValueNoise<D>(), points, count, values);
        case NoiseType::value:
            return sample_with(plan, ValueNoise<D>(), points, count, values);
    }
}

template <std::size_t D>
SampleKernels<D> sample_kernels_here() {
    return {&sample_points<D, float>, &sample_points<D, double>};
}

}  // namespace
}  // namespace karst::noise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::noise {

template <std::size_t D>
SampleKernels<D> sample_kernels(SimdLevel level) {
    return KARST_SIMD_SELECT(level, sample_kernels_here<D>)();
}

template SampleKernels<2> sample_kernels<2>(SimdLevel level);
template SampleKernels<3> sample_kernels<3>(SimdLevel level);

}  // namespace karst::noise
#endif
