// Random nodes against the distributions that they promise.
#include <numeric>
#include <set>

#include "generators/node_tests.hpp"

namespace karst::test {
namespace {

constexpr int count = 8000;

/// The node "n", at the whole numbers along x.
std::vector<float> draws(const std::string& nodes, const std::string& link = "n") {
    std::vector<Vec3> points(count);
    for (int i = 0; i < count; ++i) {
        points[i] = {i - count / 2, 3, -7};
    }
    const VoxelBuffer voxels = sample(
        *must(compile_nodes(nodes + R"(, "out": {"type": "OutputSDF", "sdf": ")" + link + "\"}")),
        points);
    return {voxels.sdf.array().begin(), voxels.sdf.array().end()};
}

/// By the test of Kolmogorov and Smirnov, with neighbours unrelated too.
testing::AssertionResult are_uniform(std::vector<float> values, float low, float high) {
    double product = 0;
    for (int i = 0; i < count; ++i) {
        values[i] = (values[i] - low) / (high - low);
        product += i > 0 ? static_cast<double>((values[i] - 0.5F) * (values[i - 1] - 0.5F)) : 0;
    }
    std::sort(values.begin(), values.end());
    for (int i = 0; i < count; ++i) {
        if (std::abs(values[i] - static_cast<float>(i) / count) > 0.025F || values[i] < -1e-4F ||
            values[i] > 1.0001F) {
            return testing::AssertionFailure() << "value " << i << " is " << values[i];
        }
    }
    return std::abs(12 * product / count) < 0.05
               ? testing::AssertionSuccess()
               : testing::AssertionFailure() << "neighbours are related";
}

NODE_TEST(Seeds, AreSpreadEvenlyAndDiffer, "MixSeeds", "MakeSeeds", "HashPosition") {
    constexpr float top = 1 << 24;
    EXPECT_TRUE(are_uniform(draws(R"("n": {"type": "MixSeeds", "a": "x", "b": 5})"), 0, top));
    EXPECT_TRUE(are_uniform(draws(R"("n": {"type": "HashPosition"})"), 0, top));
    const std::string four = R"("n": {"type": "MakeSeeds", "seed": "x"})";
    EXPECT_TRUE(are_uniform(draws(four, "n.c"), 0, top));
    EXPECT_NE(draws(four, "n.a"), draws(four, "n.b"));

    const std::vector<float> cells = draws(R"("n": {"type": "HashPosition", "cell_size": 100})");
    EXPECT_EQ(std::set(cells.begin(), cells.end()).size(), 80U);
    EXPECT_EQ(cells[100], cells[199]);
}

NODE_TEST(RandomValues, FillTheirRangesEvenly, "RandFloat", "RandomVector", "RandUnitVector",
          "RandomRotator", "RandomSelect") {
    const std::string parts = R"(, "n": {"type": "BreakVector", "vector": "v"})";
    EXPECT_TRUE(are_uniform(
        draws(R"("n": {"type": "RandFloat", "seed": "x", "min": -3, "max": 5})"), -3, 5));
    EXPECT_TRUE(are_uniform(
        draws(R"("v": {"type": "RandomVector", "seed": "x", "max": [1, 2, 9]})" + parts, "n.z"), 0,
        9));
    // Archimedes: an even spread over a sphere is even along any axis.
    for (const char* const axis : {"n.x", "n.y", "n.z"}) {
        EXPECT_TRUE(are_uniform(
            draws(R"("v": {"type": "RandUnitVector", "seed": "x"})" + parts, axis), -1, 1));
    }
    EXPECT_TRUE(are_uniform(draws(R"("r": {"type": "RandomRotator", "seed": "x", "max": [0, 60, 0]},
                                     "n": {"type": "BreakQuaternion", "rotation": "r"})",
                                  "n.y"),
                            0, 60));
    const std::vector<float> picks =
        draws(R"("n": {"type": "RandomSelect", "seed": "x", "a": 4, "b": 5, "c": 6})");
    for (const float option : {4.0F, 5.0F, 6.0F}) {
        EXPECT_NEAR(static_cast<double>(std::count(picks.begin(), picks.end(), option)),
                    count / 3.0, 160);
    }
}

}  // namespace
}  // namespace karst::test
