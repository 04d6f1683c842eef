// Time and memory.
#pragma once

#include <algorithm>
#include <chrono>
#include <vector>

namespace karst::bench {

using Clock = std::chrono::steady_clock;

/// A figure is the median of this many runs.
inline constexpr int runs = 5;

inline double milliseconds_since(Clock::time_point start) {
    return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

inline double percentile(std::vector<double> values, std::size_t percent) {
    std::sort(values.begin(), values.end());
    return values.empty() ? 0 : values[values.size() * percent / 100];
}

/// The most memory that the process has held so far.
[[nodiscard]] double peak_megabytes();

}  // namespace karst::bench
