// Runs the fuzzers' seeds, and the inputs that once broke a parser, whose names start with "fixed".
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "fuzz/targets.hpp"

namespace karst::test {
namespace {

TEST(Parsers, AcceptTheirSeedsAndSurviveWhatOnceBrokeThem) {
    for (const auto& [name, target] : fuzz_targets()) {
        for (const auto& entry :
             std::filesystem::directory_iterator(KARST_SOURCE_DIR "/tests/fuzz/seeds/" + name)) {
            std::ifstream file(entry.path(), std::ios::binary);
            const bool is_accepted = target(std::string(std::istreambuf_iterator<char>(file), {}));
            const bool needs_tiff = entry.path().extension() == ".tif";
            EXPECT_TRUE(is_accepted || entry.path().filename().string().starts_with("fixed") ||
                        (needs_tiff && KARST_READS_TIFF == 0))
                << entry.path();
        }
    }
}

}  // namespace
}  // namespace karst::test
