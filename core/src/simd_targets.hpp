// Limits Highway to the targets behind SimdLevel. The build includes this file ahead of every
// source of a module that has kernels.
#pragma once

#define HWY_COMPILE_ALL_ATTAINABLE
#define HWY_DISABLED_TARGETS \
    (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_NEON | HWY_EMU128 | HWY_SCALAR | HWY_BASELINE_TARGETS))

// Every 64-bit Arm processor has NEON. If Highway 1.0 may ask the system, it compiles its NEON code
// with the cryptography extension too, which a Raspberry Pi 4 lacks. So it is told that it cannot.
#if defined(__aarch64__) && !defined(TOOLCHAIN_MISS_SYS_AUXV_H)
#define TOOLCHAIN_MISS_SYS_AUXV_H
#endif
