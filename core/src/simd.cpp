#include "karst/core/simd.hpp"

#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "core/src/text.hpp"

namespace karst {
namespace {

constexpr std::array<std::string_view, 4> level_names{"scalar", "sse4", "avx2", "avx512"};

SimdLevel detect_level() {
#if HWY_ARCH_ARM_A64
    return SimdLevel::sse4;  // NEON, which is always there; see simd_targets.hpp.
#else
    const std::int64_t targets = hwy::SupportedTargets();
    if ((targets & HWY_AVX3) != 0) {
        return SimdLevel::avx512;
    }
    if ((targets & HWY_AVX2) != 0) {
        return SimdLevel::avx2;
    }
    return (targets & (HWY_SSE4 | HWY_NEON)) != 0 ? SimdLevel::sse4 : SimdLevel::scalar;
#endif
}

}  // namespace

SimdLevel supported_simd_level(SimdLevel cap) {
    // Asking the processor takes microseconds under a hypervisor.
    static const SimdLevel detected = detect_level();
    return std::min(cap, detected);
}

SimdLevel default_simd_level() {
    const char* const cap = std::getenv("KARST_SIMD");
    return supported_simd_level(
        parse_simd_level(cap != nullptr ? cap : "").value_or(SimdLevel::avx512));
}

std::string_view to_string(SimdLevel level) {
    return level_names[static_cast<std::size_t>(level)];
}

std::optional<SimdLevel> parse_simd_level(std::string_view name) {
    for (std::size_t i = 0; i < level_names.size(); ++i) {
        if (same_name(name, level_names[i])) {
            return static_cast<SimdLevel>(i);
        }
    }
    return std::nullopt;
}

}  // namespace karst
