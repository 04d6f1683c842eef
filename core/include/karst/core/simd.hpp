// The instruction sets that kernels are compiled for.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace karst {

/// Every level computes the same bits; only the speed differs. On Arm, `sse4` stands for NEON.
enum class SimdLevel : std::uint8_t { scalar, sse4, avx2, avx512 };

/// The highest level that this processor runs, no higher than `cap`.
[[nodiscard]] SimdLevel supported_simd_level(SimdLevel cap = SimdLevel::avx512);

/// The highest supported level, capped by the environment variable KARST_SIMD if that names one.
[[nodiscard]] SimdLevel default_simd_level();

[[nodiscard]] std::string_view to_string(SimdLevel level);
[[nodiscard]] std::optional<SimdLevel> parse_simd_level(std::string_view name);

}  // namespace karst
