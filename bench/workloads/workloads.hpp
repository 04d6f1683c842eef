// The workloads of docs/performance.md, through the public interface. Each prints its figures.
#pragma once

#include <algorithm>
#include <chrono>

#include "commands/commands.hpp"

namespace karst::cli {

using Clock = std::chrono::steady_clock;

/// A figure is the median of this many runs.
inline constexpr int runs = 5;

inline double milliseconds_since(Clock::time_point start) {
    return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

/// The most memory that the process has held so far.
[[nodiscard]] double peak_megabytes();

inline double percentile(std::vector<double> values, std::size_t percent) {
    std::sort(values.begin(), values.end());
    return values.empty() ? 0 : values[values.size() * percent / 100];
}

[[nodiscard]] Result<> bench_generate(const BenchOptions& options, Stage& stage);
[[nodiscard]] Result<> bench_mesh(const BenchOptions& options, Stage& stage);
[[nodiscard]] Result<> bench_stream(const BenchOptions& options, Stage& stage);
[[nodiscard]] Result<> bench_soak(const BenchOptions& options, Stage& stage);
[[nodiscard]] Result<> bench_edit(const BenchOptions& options, Stage& stage);

}  // namespace karst::cli
