// Picks one target's copy of a Highway function by SimdLevel. Highway's own dispatch is
// process-wide; this is per object, so that one test can compare all the levels.
#pragma once

#include <array>
#include <cstddef>

#include "karst/core/simd.hpp"

namespace karst {

/// The best compiled function that `level` and the processor allow.
template <class Function>
Function best_function(SimdLevel level, const std::array<Function, 4>& by_level) {
    auto index = static_cast<std::size_t>(supported_simd_level(level));
    while (by_level[index] == nullptr) {
        --index;
    }
    return by_level[index];
}

}  // namespace karst

#if HWY_ARCH_X86
#define KARST_CHOOSE_128_BITS(function) HWY_CHOOSE_SSE4(function)
#else
#define KARST_CHOOSE_128_BITS(function) HWY_CHOOSE_NEON(function)
#endif

/// A pointer to `function` as compiled for `level`. Use it under `#if HWY_ONCE`, in the namespace
/// that encloses HWY_NAMESPACE, and include this header after <hwy/highway.h>.
#define KARST_SIMD_SELECT(level, function)                                      \
    ::karst::best_function<decltype(HWY_CHOOSE_FALLBACK(function))>(            \
        level, {HWY_CHOOSE_FALLBACK(function), KARST_CHOOSE_128_BITS(function), \
                HWY_CHOOSE_AVX2(function), HWY_CHOOSE_AVX3(function)})
