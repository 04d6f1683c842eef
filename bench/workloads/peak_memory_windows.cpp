#include "bench/workloads/measuring.hpp"
#include "core/src/os/windows_calls.hpp"

// It needs <windows.h> first.
#include <psapi.h>

namespace karst::bench {

double peak_megabytes() {
    PROCESS_MEMORY_COUNTERS counters{};
    GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
    return static_cast<double>(counters.PeakWorkingSetSize) / (1 << 20);
}

}  // namespace karst::bench
