// The floating-point modes that a host's thread may be in.
#pragma once

#include <cfenv>
#include <cstdint>
#include <utility>
#include <vector>

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>
#endif

namespace karst::test {

struct HostModes {
    const char* name;
    int rounding = FE_TONEAREST;
    bool flushes_denormals = false;
};

inline std::vector<HostModes> other_host_modes() {
    return {{"upward", FE_UPWARD},
            {"downward", FE_DOWNWARD},
            {"toward zero", FE_TOWARDZERO},
            {"flushing denormals", FE_TONEAREST, true}};
}

// The processor's register of modes, without the flags that arithmetic raises.
#if defined(__x86_64__) || defined(_M_X64)
constexpr unsigned flush_denormals = 0x8040;

inline unsigned float_control() {
    return _mm_getcsr() & ~0x3fU;
}

inline void set_float_control(unsigned control) {
    _mm_setcsr(control);
}
#else
constexpr unsigned flush_denormals = 1U << 24U;

inline unsigned float_control() {
    std::uint64_t control = 0;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    return static_cast<unsigned>(control);
}

inline void set_float_control(std::uint64_t control) {
    __asm__ volatile("msr fpcr, %0" : : "r"(control));
}
#endif

/// Puts the calling thread in those modes while it lives.
class InHostModes {
public:
    explicit InHostModes(const HostModes& modes) {
        std::fegetenv(&before_);
        std::fesetround(modes.rounding);
        if (modes.flushes_denormals) {
            set_float_control(float_control() | flush_denormals);
        }
        set_ = current();
    }
    ~InHostModes() {
        std::fesetenv(&before_);
        set_float_control(control_before_);
    }
    InHostModes(const InHostModes&) = delete;
    InHostModes& operator=(const InHostModes&) = delete;

    [[nodiscard]] bool are_as_set() const { return current() == set_; }

private:
    static std::pair<int, unsigned> current() { return {std::fegetround(), float_control()}; }

    unsigned control_before_ = float_control();
    std::fenv_t before_{};
    std::pair<int, unsigned> set_;
};

}  // namespace karst::test
