#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <thread>

#include "karst/generators/builtin_graphs.hpp"
#include "karst/noise/noise.hpp"
#include "support/random_graphs.hpp"

namespace karst::test {
namespace {

std::uint16_t type_at(const Generator& generator, const Vec3& point) {
    return sample(generator, std::span(&point, 1)).type[0];
}

TEST(Flat, IsDistanceOrWholeBlocksBelowItsHeight) {
    EXPECT_EQ(sdf_at(*compiled(make_graph(FlatGround{2.5F})), {9, 4, -9}), 1.5F);
    const auto blocks = compiled(make_graph(FlatGround{-2.5F, 7}));
    EXPECT_EQ(blocks->channels(), ChannelSet{.type = true});
    EXPECT_EQ(type_at(*blocks, {0, -4, 0}), 7);
    EXPECT_EQ(type_at(*blocks, {0, -3, 0}), 0);
}

TEST(Waves, AreACosineAlongXAndASineAlongZ) {
    const auto waves = compiled(make_graph(
        WaveGround{.height = {.start = -5, .range = 40, .offset = {2, 3}, .distance_scale = 0.5F},
                   .size = {20, 45},
                   .phase = {1, 8}}));
    constexpr double pi = std::numbers::pi;
    for (const Vec3d at : Dice(1).points(50, 300)) {
        const double level =
            0.5 + 0.25 * (std::cos(pi * (at.x - 1) / 20) + std::sin(pi * (at.z + 5) / 45));
        EXPECT_NEAR(sdf_at(*waves, at), 0.5 * (at.y + 5 - 40 * level), 1e-3);
    }
}

TEST(ImageGround, RepeatsAndCanBeBlurred) {
    ImageGround ground{.height = {.start = 0, .range = 10}};
    ground.image =
        std::make_shared<const Image>(must(Image::create(3, 3, {0, 0, 0, 0, 1, 0, 0, 0, 0})));
    EXPECT_EQ(sdf_at(*compiled(make_graph(ground)), {-2, 0, 4}), -10);
    ground.blur = true;
    EXPECT_FLOAT_EQ(sdf_at(*compiled(make_graph(ground)), {0, 0, 1}), -2);
    EXPECT_EQ(sdf_at(*compiled(make_graph(ground)), {0, 0, 0}), 0);
    EXPECT_TRUE(fails_with(GraphGenerator::create(make_graph(ImageGround{})), {"image", "null"}));
}

TEST(NoiseGround, PassesNoiseThroughItsCurve) {
    NoiseGround ground{.source = {.noise = {.seed = 3}, .offset = {10, 20, 0}}};
    const float x = 15;
    const float z = 27;
    float noise = 0;
    must(Noise<2>::create(ground.source.noise)).sample({&x, &z}, 1, &noise);
    EXPECT_NEAR(sdf_at(*compiled(make_graph(ground)), {5, 0, 7}), 50 - 100 * (1 + noise), 1e-3);
    ground.curve =
        std::make_shared<const Curve>(must(Curve::create({{0, 1, -1, -1}, {1, 0, -1, -1}})));
    EXPECT_NEAR(sdf_at(*compiled(make_graph(ground)), {5, 0, 7}), 50 - 100 * (1 - noise), 1e-3);
}

TEST(NoiseVolume, IsSolidBelowItsRangeAndAirAbove) {
    NoiseVolume volume{.start = -20, .range = 40, .type = 2};
    volume.source.noise = {.type = NoiseType::cellular,
                           .fractal = FractalType::none,
                           .cellular_distance = CellularDistance::hybrid,
                           .cellular_result = CellularResult::distance2_mul};
    const auto generator = compiled(make_graph(volume));
    int solid_inside = 0;
    for (const Vec3& at : Dice(2).points(300, 900)) {
        ASSERT_EQ(type_at(*generator, {at.x, -21, at.z}), 2);
        ASSERT_EQ(type_at(*generator, {at.x, 21, at.z}), 0);
        solid_inside += type_at(*generator, {at.x, 0, at.z}) / 2;
    }
    EXPECT_GT(solid_inside, 0);
    EXPECT_LT(solid_inside, 300);
}

TEST(GraphGenerator, GivesTheSameBlocksOnManyThreadsAtOnce) {
    const Graph graph = make_graph(NoiseGround{});
    const auto blocks_of = [](const Generator& generator) {
        std::vector<std::vector<std::uint32_t>> blocks;
        VoxelBuffer voxels;
        for (int i = 0; i < 200; ++i) {
            generator.generate({{i / 4 * 16, i % 4 * 16, 0}, Vec3i(16), 0, Detail::surface},
                               voxels);
            blocks.push_back(sdf_bits(voxels));
        }
        return blocks;
    };
    const auto expected = blocks_of(*compiled(graph));
    const auto shared = compiled(graph);
    std::vector<std::thread> threads;
    for (int i = 0; i < 4; ++i) {
        threads.emplace_back([&] { EXPECT_TRUE(blocks_of(*shared) == expected); });
    }
    for (std::thread& thread : threads) {
        thread.join();
    }
}

}  // namespace
}  // namespace karst::test
