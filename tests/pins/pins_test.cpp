// Saves hold only edits, so a result that drifts tears a player's world. A pin is never changed,
// unless the result that it pins was wrong.
#include "pins/pins.hpp"

#include "pins/host_modes.hpp"
#include "support/environment.hpp"
#include "support/simd_levels.hpp"

namespace karst::test {
namespace {

void expect_pinned(const Subject& subject) {
    const Hashes hashes = subject.hash();
    Hashes pinned = pinned_hashes();
    EXPECT_EQ(hashes.size(), subject.pin_count);
    for (const auto& [name, hash] : hashes) {
        EXPECT_EQ(hash, pinned[name]) << "now: " << name << ' ' << hash;
    }
}

TEST_P(Pins, HoldAtEverySimdLevel) {
    for (const SimdLevel level : simd_levels()) {
        const std::string name(to_string(level));
        SCOPED_TRACE(name);
        set_variable("KARST_SIMD", name);
        ASSERT_EQ(default_simd_level(), level);
        expect_pinned(GetParam());
    }
    set_variable("KARST_SIMD", "");
}

TEST_P(Pins, HoldInEveryFloatModeOfAHostWhichIsLeftAsItWas) {
    for (const HostModes& modes : other_host_modes()) {
        SCOPED_TRACE(modes.name);
        const InHostModes host(modes);
        expect_pinned(GetParam());
        EXPECT_TRUE(host.are_as_set());
    }
}

}  // namespace
}  // namespace karst::test
