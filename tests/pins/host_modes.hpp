// The floating-point modes that a host's thread may be in.
#pragma once

#include <cfenv>
#include <utility>
#include <vector>

#ifdef __x86_64__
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
#ifdef __x86_64__
            {"flushing denormals", FE_TONEAREST, true}
#endif
    };
}

/// Puts the calling thread in those modes while it lives.
class InHostModes {
public:
    explicit InHostModes(const HostModes& modes) {
        std::fegetenv(&before_);
        std::fesetround(modes.rounding);
#ifdef __x86_64__
        constexpr unsigned flush_to_zero = 0x8000;
        constexpr unsigned denormals_are_zero = 0x40;
        if (modes.flushes_denormals) {
            _mm_setcsr(_mm_getcsr() | flush_to_zero | denormals_are_zero);
        }
#endif
        set_ = current();
    }
    ~InHostModes() {
        std::fesetenv(&before_);
    }
    InHostModes(const InHostModes&) = delete;
    InHostModes& operator=(const InHostModes&) = delete;

    [[nodiscard]] bool are_as_set() const {
        return current() == set_;
    }

private:
    static std::pair<int, unsigned> current() {
#ifdef __x86_64__
        constexpr unsigned flags = 0x3f;
        return {std::fegetround(), _mm_getcsr() & ~flags};
#else
        return {std::fegetround(), 0};
#endif
    }

    std::fenv_t before_{};
    std::pair<int, unsigned> set_;
};

}  // namespace karst::test
