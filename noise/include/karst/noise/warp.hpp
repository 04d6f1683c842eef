// Domain warps with FastNoiseLite's values, on batches of points.
#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "karst/core/interval.hpp"
#include "karst/core/result.hpp"
#include "karst/core/simd.hpp"
#include "karst/noise/noise_settings.hpp"

namespace karst {

/// Moves points in 2 or 3 dimensions by noise. What is said of Noise holds here too.
template <std::size_t Dimensions>
class Warp {
public:
    /// Fails on a setting that is not finite or out of range.
    [[nodiscard]] static Result<Warp> create(const WarpSettings& settings,
                                             SimdLevel simd = default_simd_level());

    /// Writes where each of `count` points goes.
    void apply(const std::array<const float*, Dimensions>& points, std::size_t count,
               const std::array<float*, Dimensions>& moved) const;

    /// Writes, for each of `count` boxes, a box that holds wherever apply() sends its points.
    void bound(const std::array<IntervalArrays<const float>, Dimensions>& boxes, std::size_t count,
               const std::array<IntervalArrays<float>, Dimensions>& moved) const;

    /// The same two for points in doubles. They write how far a point is pushed; add that to it.
    void push_doubles(const std::array<const double*, Dimensions>& points, std::size_t count,
                      const std::array<float*, Dimensions>& pushes) const;
    void bound_push_doubles(const std::array<IntervalArrays<const double>, Dimensions>& boxes,
                            std::size_t count,
                            const std::array<IntervalArrays<float>, Dimensions>& pushes) const;

private:
    struct Plan;
    explicit Warp(std::shared_ptr<const Plan> plan) : plan_(std::move(plan)) {}

    std::shared_ptr<const Plan> plan_;
};

extern template class Warp<2>;
extern template class Warp<3>;

}  // namespace karst
