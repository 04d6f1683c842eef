// The instruction sets that a test can compare.
#pragma once

#include <vector>

#include "karst/core/simd.hpp"

namespace karst::test {

/// Every level that this processor runs, scalar first.
inline std::vector<SimdLevel> simd_levels() {
    std::vector<SimdLevel> levels;
    for (int level = 0; level <= static_cast<int>(supported_simd_level()); ++level) {
        levels.push_back(static_cast<SimdLevel>(level));
    }
    return levels;
}

}  // namespace karst::test
