// Shields Karst's arithmetic from the floating-point modes of a host's threads.
#pragma once

#include <cfenv>
#include <cstdint>

namespace karst {

/// While it lives, the calling thread rounds to nearest, keeps denormal numbers and traps nothing.
///
/// Engines and audio libraries often change those modes, and a world must have the same bits for
/// every player. So every public function that computes with floats, or reads them from text, and
/// every task starts with one of these. Where the modes are standard already, it costs a few
/// cycles.
class StandardFloats {
public:
    StandardFloats();
    ~StandardFloats();

    StandardFloats(const StandardFloats&) = delete;
    StandardFloats& operator=(const StandardFloats&) = delete;

private:
    std::uint64_t hosts_control_;
    bool has_changed_modes_;
    std::fenv_t hosts_modes_;
};

}  // namespace karst
