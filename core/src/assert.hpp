// Checks of Karst's own invariants. Bad input is never an assertion, but an Error.
#pragma once

namespace karst {

#ifdef KARST_ASSERTIONS
inline constexpr bool assertions_are_on = true;
#else
inline constexpr bool assertions_are_on = false;
#endif

/// Prints the place and ends the program.
[[noreturn]] void assertion_failed(const char* condition, const char* file, int line);

}  // namespace karst

/// The condition is always compiled, but evaluated only with the CMake option KARST_ASSERTIONS.
/// The tests' build has it and is also the one that is timed, so keep it out of loops over voxels.
#define KARST_ASSERT(...)                         \
    (!::karst::assertions_are_on || (__VA_ARGS__) \
         ? void()                                 \
         : ::karst::assertion_failed(#__VA_ARGS__, __FILE__, __LINE__))
