#include "core/src/standard_floats.hpp"

#include <cstdint>

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
#endif

namespace karst {
namespace {

// The standard library can neither read nor portably clear the modes that flush denormals.
#if defined(__x86_64__) || defined(_M_X64)

/// MXCSR with every exception masked and no other control bit. The lowest six bits are only flags.
constexpr unsigned standard_control = 0x1f80;

bool has_standard_control() {
    return (_mm_getcsr() & ~0x3fU) == standard_control;
}

void set_standard_control() {
    _mm_setcsr(standard_control);
}

#elif defined(__aarch64__)

bool has_standard_control() {
    std::uint64_t control = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    return control == 0;
}

void set_standard_control() {
    __asm__ volatile("msr fpcr, xzr");
}

#else

bool has_standard_control() {
    return false;
}

void set_standard_control() {}

#endif

}  // namespace

// On x86, the C library takes its rounding mode from a second register, which fegetround() reads.
StandardFloats::StandardFloats()
    : has_changed_modes_(!has_standard_control() || std::fegetround() != FE_TONEAREST) {
    if (has_changed_modes_) {
        std::fegetenv(&hosts_modes_);
        std::fesetenv(FE_DFL_ENV);
        set_standard_control();
    }
}

StandardFloats::~StandardFloats() {
    if (has_changed_modes_) {
        std::fesetenv(&hosts_modes_);
    }
}

}  // namespace karst
