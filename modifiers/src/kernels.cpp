// Plain loops, which the compiler turns into vector code once for each instruction set.
#include "modifiers/src/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modifiers/src/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <cmath>

#include "core/src/simd_dispatch.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::modifiers::HWY_NAMESPACE {
namespace {

HWY_INLINE float lesser(float a, float b) {
    return a < b ? a : b;
}

HWY_INLINE float greater(float a, float b) {
    return a > b ? a : b;
}

HWY_INLINE float length(float x, float y, float z) {
    return std::sqrt(x * x + y * y + z * z);
}

void fill_layer(const float* row_starts, std::size_t rows, const float* steps, std::size_t columns,
                float* HWY_RESTRICT out) {
    for (std::size_t row = 0; row < rows; ++row) {
        for (std::size_t column = 0; column < columns; ++column) {
            out[row * columns + column] = row_starts[row] + steps[column];
        }
    }
}

void box(const Points& points, std::size_t count, const Vec3& half_size, float scale,
         float* HWY_RESTRICT distances) {
    for (std::size_t i = 0; i < count; ++i) {
        const float x = std::abs(points[0][i]) - half_size.x;
        const float y = std::abs(points[1][i]) - half_size.y;
        const float z = std::abs(points[2][i]) - half_size.z;
        const float inside = lesser(greater(greater(x, y), z), 0);
        distances[i] = (inside + length(greater(x, 0), greater(y, 0), greater(z, 0))) * scale;
    }
}

void segment(const Points& points, std::size_t count, const Segment& part, float scale,
             float* HWY_RESTRICT distances) {
    const Vec3 along = part.along;
    const float square = along.x * along.x + along.y * along.y + along.z * along.z;
    const Vec3 towards = square > 1e-12F ? along / square : Vec3(0);
    for (std::size_t i = 0; i < count; ++i) {
        const float x = points[0][i] - part.from.x;
        const float y = points[1][i] - part.from.y;
        const float z = points[2][i] - part.from.z;
        const float share = lesser(greater(x * towards.x + y * towards.y + z * towards.z, 0), 1);
        const float gap = length(x - along.x * share, y - along.y * share, z - along.z * share);
        distances[i] = lesser((gap - (part.radius + part.growth * share)) * scale, distances[i]);
    }
}

void merge(const float* shape, std::size_t count, const Merge& how, float* HWY_RESTRICT world) {
    const float fillet = how.smoothness > 1e-6F ? 0.25F / how.smoothness : 0;
    for (std::size_t i = 0; i < count; ++i) {
        const float before = world[i] * how.sign;
        const float overlap = greater(how.smoothness - std::abs(before - shape[i]), 0);
        const float after = lesser(before, shape[i]) - overlap * overlap * fillet;
        world[i] = (shape[i] < how.margin ? after : before) * how.sign;
    }
}

const Kernels& kernels() {
    static constexpr Kernels all{fill_layer, box, segment, merge};
    return all;
}

}  // namespace
}  // namespace karst::modifiers::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::modifiers {

const Kernels& kernels_for(SimdLevel level) {
    return KARST_SIMD_SELECT(level, kernels)();
}

}  // namespace karst::modifiers
#endif
