// Noise settings, checked and worked out for the kernels.
#pragma once

#include <cstddef>
#include <vector>

#include "karst/core/result.hpp"
#include "karst/core/simd.hpp"
#include "karst/noise/noise_settings.hpp"
#include "noise/src/octaves.hpp"

namespace karst::noise {

/// What holds for cellular noise everywhere. Distances are in the chosen measure.
struct CellularLimits {
    float jitter = 0;       ///< How far a cell's point is from its centre, in cells.
    float max_nearest = 0;  ///< Of the distance to the nearest point.
    float min_second = 0;   ///< Of the distance to the second nearest.
    float max_second = 0;
    float min_unseen = 0;  ///< Of the distance to a point outside the cells that are searched.
};

struct NoisePlan {
    NoiseSettings settings;
    Orientation orientation = Orientation::plain;
    std::vector<Octave> octaves;
    float top_frequency = 0;  ///< The greatest magnitude among the octaves.
    bool weighted = false;
    CellularLimits cellular;
};

[[nodiscard]] Result<NoisePlan> plan_noise(const NoiseSettings& settings, std::size_t dimensions);

template <std::size_t D>
struct SampleKernels {
    void (*floats)(const NoisePlan&, const PointArrays<D>&, std::size_t, float*);
    void (*doubles)(const NoisePlan&, const PointArrays<D, double>&, std::size_t, float*);
};

template <std::size_t D>
struct BoundKernels {
    void (*floats)(const NoisePlan&, const BoxArrays<D>&, std::size_t, IntervalArrays<float>);
    void (*doubles)(const NoisePlan&, const BoxArrays<D, double>&, std::size_t,
                    IntervalArrays<float>);
};

template <std::size_t D>
[[nodiscard]] SampleKernels<D> sample_kernels(SimdLevel level);
template <std::size_t D>
[[nodiscard]] BoundKernels<D> bound_kernels(SimdLevel level);

}  // namespace karst::noise
