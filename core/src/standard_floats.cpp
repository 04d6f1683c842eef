#include "core/src/standard_floats.hpp"

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
#endif

namespace karst {
namespace {

// The standard library can neither read nor portably clear the modes that flush denormals.
#if defined(__x86_64__) || defined(_M_X64)

/// MXCSR with every exception masked and no other control bit. The lowest six bits are only flags.
constexpr std::uint64_t standard_control = 0x1f80;
constexpr std::uint64_t flag_bits = 0x3f;

std::uint64_t read_control() {
    return _mm_getcsr();
}

void write_control(std::uint64_t control) {
    _mm_setcsr(static_cast<unsigned>(control));
}

#elif defined(__aarch64__)

constexpr std::uint64_t standard_control = 0;
constexpr std::uint64_t flag_bits = 0;

std::uint64_t read_control() {
    std::uint64_t control = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    return control;
}

void write_control(std::uint64_t control) {
    __asm__ volatile("msr fpcr, %0" : : "r"(control));
}

#else

/// read_control() never gives it, so the standard library's default modes are always set.
constexpr std::uint64_t standard_control = 1;
constexpr std::uint64_t flag_bits = 0;

std::uint64_t read_control() {
    return 0;
}

void write_control(std::uint64_t /*control*/) {}

#endif

}  // namespace

// On x86, the C library takes its rounding mode from a second register, which fegetround() reads.
StandardFloats::StandardFloats()
    : hosts_control_(read_control()),
      has_changed_modes_((hosts_control_ & ~flag_bits) != standard_control ||
                         std::fegetround() != FE_TONEAREST) {
    if (has_changed_modes_) {
        std::fegetenv(&hosts_modes_);
        std::fesetenv(FE_DFL_ENV);
        write_control(standard_control);
    }
}

StandardFloats::~StandardFloats() {
    if (has_changed_modes_) {
        std::fesetenv(&hosts_modes_);
        write_control(hosts_control_);  // MinGW's fesetenv() does not put it back.
    }
}

}  // namespace karst
