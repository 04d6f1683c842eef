#include "core/src/text.hpp"

#include <gtest/gtest.h>

#include "karst/core/simd.hpp"

namespace karst {
namespace {

TEST(Text, NumbersTakeTheFewestDigitsThatReadBack) {
    EXPECT_EQ(concat(0.1F, ' ', -7, " and ", 1e30), "0.1 -7 and 1e+30");
}

TEST(Text, QuotingKeepsControlCharactersOffTheTerminal) {
    EXPECT_EQ(quote("a\x1b[2J\n"), "\"a\\x1b[2J\\x0a\"");
}

TEST(Text, QuotingCutsLongTextBetweenCharacters) {
    std::string accents = "x";
    for (int i = 0; i < 100; ++i) {
        accents += "é";
    }
    EXPECT_TRUE(quote(accents).ends_with("é...\""));
    EXPECT_LT(quote(accents).size(), 100U);
}

TEST(Text, ANumberMustBeTheWholeText) {
    EXPECT_EQ(parse_number("+1.5e2"), 150.0);
    for (const char* text : {"", "1x", "1,5", "+-1", " 1"}) {
        EXPECT_FALSE(parse_number(text)) << text;
    }
}

TEST(Text, TheNearestNameIsSuggested) {
    const std::array<std::string_view, 3> names{"Add", "Multiply", "Min"};
    EXPECT_TRUE(suggest("multply", names).starts_with("did you mean \"Multiply\"?"));
}

TEST(Simd, LevelsAreNamedInAnyCase) {
    EXPECT_EQ(parse_simd_level("AVX2"), SimdLevel::avx2);
    EXPECT_EQ(parse_simd_level("mmx"), std::nullopt);
    EXPECT_EQ(supported_simd_level(SimdLevel::scalar), SimdLevel::scalar);
}

}  // namespace
}  // namespace karst
