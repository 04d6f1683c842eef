// Fractal noise with FastNoiseLite's values, on batches of points.
#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "karst/core/interval.hpp"
#include "karst/core/result.hpp"
#include "karst/core/simd.hpp"
#include "karst/noise/noise_settings.hpp"

namespace karst {

/// Noise in 2 or 3 dimensions. Immutable, cheap to copy, and safe to share among threads.
///
/// Arrays need no alignment, and outputs must not overlap inputs. A point's value does not depend
/// on its place in the batch or on the SimdLevel. Batches run fastest when each 16 points in a row
/// are close together.
template <std::size_t Dimensions>
class Noise {
public:
    /// Fails on a setting that is not finite or out of range.
    [[nodiscard]] static Result<Noise> create(const NoiseSettings& settings,
                                              SimdLevel simd = default_simd_level());

    /// Writes the noise at `count` points, given as one array for each axis.
    void sample(const std::array<const float*, Dimensions>& points, std::size_t count,
                float* values) const;

    /// Writes, for each of `count` boxes, a range that holds what sample() gives anywhere in it.
    /// A range that is not finite means that nothing is known: the value may even be NaN.
    void bound(const std::array<IntervalArrays<const float>, Dimensions>& boxes, std::size_t count,
               IntervalArrays<float> values) const;

    /// The same two for points in doubles, with which noise is as smooth a billion units out as at
    /// the origin. Near the origin, the values differ from those of sample() only by rounding.
    void sample_doubles(const std::array<const double*, Dimensions>& points, std::size_t count,
                        float* values) const;
    void bound_doubles(const std::array<IntervalArrays<const double>, Dimensions>& boxes,
                       std::size_t count, IntervalArrays<float> values) const;

private:
    struct Plan;
    explicit Noise(std::shared_ptr<const Plan> plan) : plan_(std::move(plan)) {}

    std::shared_ptr<const Plan> plan_;
};

extern template class Noise<2>;
extern template class Noise<3>;

}  // namespace karst
