#include "karst/noise/noise.hpp"

#include <utility>

#include "core/src/fail.hpp"
#include "noise/src/noise_plan.hpp"

namespace karst {

template <std::size_t Dimensions>
struct Noise<Dimensions>::Plan {
    noise::NoisePlan noise;
    noise::SampleKernels<Dimensions> sample;
    noise::BoundKernels<Dimensions> bound;
};

template <std::size_t Dimensions>
Result<Noise<Dimensions>> Noise<Dimensions>::create(const NoiseSettings& settings, SimdLevel simd) {
    return public_call([&]() -> Result<Noise<Dimensions>> {
        KARST_ASSIGN(noise::NoisePlan plan, noise::plan_noise(settings, Dimensions));
        return Noise(std::make_shared<const Plan>(Plan{std::move(plan),
                                                       noise::sample_kernels<Dimensions>(simd),
                                                       noise::bound_kernels<Dimensions>(simd)}));
    });
}

template <std::size_t Dimensions>
void Noise<Dimensions>::sample(const std::array<const float*, Dimensions>& points,
                               std::size_t count, float* values) const {
    const StandardFloats standard_floats;
    plan_->sample.floats(plan_->noise, points, count, values);
}

template <std::size_t Dimensions>
void Noise<Dimensions>::bound(const std::array<IntervalArrays<const float>, Dimensions>& boxes,
                              std::size_t count, IntervalArrays<float> values) const {
    const StandardFloats standard_floats;
    plan_->bound.floats(plan_->noise, boxes, count, values);
}

template <std::size_t Dimensions>
void Noise<Dimensions>::sample_doubles(const std::array<const double*, Dimensions>& points,
                                       std::size_t count, float* values) const {
    const StandardFloats standard_floats;
    plan_->sample.doubles(plan_->noise, points, count, values);
}

template <std::size_t Dimensions>
void Noise<Dimensions>::bound_doubles(
    const std::array<IntervalArrays<const double>, Dimensions>& boxes, std::size_t count,
    IntervalArrays<float> values) const {
    const StandardFloats standard_floats;
    plan_->bound.doubles(plan_->noise, boxes, count, values);
}

template class Noise<2>;
template class Noise<3>;

}  // namespace karst
