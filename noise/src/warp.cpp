#include "karst/noise/warp.hpp"

#include <utility>

#include "core/src/fail.hpp"
#include "noise/src/warp_plan.hpp"

namespace karst {

template <std::size_t Dimensions>
struct Warp<Dimensions>::Plan {
    noise::WarpPlan warp;
    noise::WarpKernels<Dimensions> kernels;
};

template <std::size_t Dimensions>
Result<Warp<Dimensions>> Warp<Dimensions>::create(const WarpSettings& settings, SimdLevel simd) {
    return public_call([&]() -> Result<Warp<Dimensions>> {
        KARST_ASSIGN(noise::WarpPlan plan, noise::plan_warp(settings, Dimensions));
        return Warp(std::make_shared<const Plan>(
            Plan{std::move(plan), noise::warp_kernels<Dimensions>(simd)}));
    });
}

template <std::size_t Dimensions>
void Warp<Dimensions>::apply(const std::array<const float*, Dimensions>& points, std::size_t count,
                             const std::array<float*, Dimensions>& moved) const {
    const StandardFloats standard_floats;
    plan_->kernels.apply(plan_->warp, points, count, moved);
}

template <std::size_t Dimensions>
void Warp<Dimensions>::bound(const std::array<IntervalArrays<const float>, Dimensions>& boxes,
                             std::size_t count,
                             const std::array<IntervalArrays<float>, Dimensions>& moved) const {
    const StandardFloats standard_floats;
    plan_->kernels.bound(plan_->warp, boxes, count, moved);
}

template <std::size_t Dimensions>
void Warp<Dimensions>::push_doubles(const std::array<const double*, Dimensions>& points,
                                    std::size_t count,
                                    const std::array<float*, Dimensions>& pushes) const {
    const StandardFloats standard_floats;
    plan_->kernels.push(plan_->warp, points, count, pushes);
}

template <std::size_t Dimensions>
void Warp<Dimensions>::bound_push_doubles(
    const std::array<IntervalArrays<const double>, Dimensions>& boxes, std::size_t count,
    const std::array<IntervalArrays<float>, Dimensions>& pushes) const {
    const StandardFloats standard_floats;
    plan_->kernels.bound_push(plan_->warp, boxes, count, pushes);
}

template class Warp<2>;
template class Warp<3>;

}  // namespace karst
