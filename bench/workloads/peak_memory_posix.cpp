#include <sys/resource.h>

#include "bench/workloads/measuring.hpp"

namespace karst::bench {

double peak_megabytes() {
#ifdef __APPLE__
    constexpr double units_per_megabyte = 1 << 20;
#else
    constexpr double units_per_megabyte = 1 << 10;
#endif
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) / units_per_megabyte;
}

}  // namespace karst::bench
