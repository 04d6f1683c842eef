// Saves hold only edits, so a result that drifts tears a player's world. A pin is never changed,
// unless the result that it pins was wrong.
#include <gtest/gtest.h>

#include <cstdlib>

#include "pins/host_modes.hpp"
#include "pins/subjects.hpp"
#include "support/simd_levels.hpp"

namespace karst::test {
namespace {

struct Subject {
    const char* name;
    Hashes (*hash)();
    std::size_t pin_count;
};

void PrintTo(const Subject& subject, std::ostream* out) {
    *out << subject.name;
}

class Pins : public testing::TestWithParam<Subject> {
protected:
    static void expect_pinned(const Hashes& hashes) {
        Hashes pinned = pinned_hashes();
        EXPECT_EQ(hashes.size(), GetParam().pin_count);
        for (const auto& [name, hash] : hashes) {
            EXPECT_EQ(hash, pinned[name]) << "now: " << name << ' ' << hash;
        }
    }
};

TEST_P(Pins, HoldAtEverySimdLevel) {
    for (const SimdLevel level : simd_levels()) {
        const std::string name(to_string(level));
        SCOPED_TRACE(name);
        setenv("KARST_SIMD", name.c_str(), 1);
        ASSERT_EQ(default_simd_level(), level);
        expect_pinned(GetParam().hash());
    }
    unsetenv("KARST_SIMD");
}

TEST_P(Pins, HoldInEveryFloatModeOfAHostWhichIsLeftAsItWas) {
    for (const HostModes& modes : other_host_modes()) {
        SCOPED_TRACE(modes.name);
        const InHostModes host(modes);
        expect_pinned(GetParam().hash());
        EXPECT_TRUE(host.are_as_set());
    }
}

INSTANTIATE_TEST_SUITE_P(Of, Pins,
                         testing::Values(Subject{"ExampleWorlds", hash_example_worlds, 32},
                                         Subject{"RandomGraphs", hash_random_graphs, 208},
                                         Subject{"Edits", hash_edits, 12},
                                         Subject{"SecondSave", hash_second_save, 8}));

}  // namespace
}  // namespace karst::test
