// Warp settings, checked and worked out for the kernels.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "karst/core/result.hpp"
#include "karst/core/simd.hpp"
#include "karst/noise/noise_settings.hpp"
#include "noise/src/fields.hpp"
#include "noise/src/octaves.hpp"

namespace karst::noise {

struct WarpPlan {
    WarpType type = WarpType::basic_grid;
    Orientation orientation = Orientation::plain;
    bool progressive = false;  ///< Whether an octave looks where those before it sent the point.
    Field field;               ///< Of each component of an octave's push.
    std::vector<Octave> octaves;
};

[[nodiscard]] Result<WarpPlan> plan_warp(const WarpSettings& settings, std::size_t dimensions);

template <std::size_t D>
struct WarpKernels {
    void (*apply)(const WarpPlan&, const PointArrays<D>&, std::size_t,
                  const std::array<float*, D>&);
    void (*bound)(const WarpPlan&, const BoxArrays<D>&, std::size_t,
                  const std::array<IntervalArrays<float>, D>&);
    void (*push)(const WarpPlan&, const PointArrays<D, double>&, std::size_t,
                 const std::array<float*, D>&);
    void (*bound_push)(const WarpPlan&, const BoxArrays<D, double>&, std::size_t,
                       const std::array<IntervalArrays<float>, D>&);
};

template <std::size_t D>
[[nodiscard]] WarpKernels<D> warp_kernels(SimdLevel level);

}  // namespace karst::noise
