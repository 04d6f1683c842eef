#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "noise/subjects.hpp"

namespace karst::test {
namespace {

/// Boxes up to `size` wide and `distance` from the origin. Some are flat.
Boxes random_boxes(Dice& dice, std::size_t dimensions, std::size_t count, float distance,
                   float size) {
    Boxes boxes{Columns(dimensions), Columns(dimensions)};
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
        for (std::size_t i = 0; i < count; ++i) {
            const float min = dice.between(-distance, distance);
            boxes.min[axis].push_back(min);
            boxes.max[axis].push_back(min + size * dice.one_of({1.0F, 1.0F, 0.4F, 0.0F}));
        }
    }
    return boxes;
}

/// A step of up to `stride` box widths, kept inside the box.
Columns wander(Dice& dice, Columns points, const Boxes& boxes, float stride) {
    for (std::size_t axis = 0; axis < points.size(); ++axis) {
        for (std::size_t i = 0; i < points[axis].size(); ++i) {
            const float min = boxes.min[axis][i];
            const float max = boxes.max[axis][i];
            const float step = (max - min) * dice.between(-stride, stride);
            points[axis][i] = std::clamp(points[axis][i] + step, min, max);
        }
    }
    return points;
}

/// Climbs towards the top in every other box and towards the bottom in the rest, and checks each
/// value on the way.
template <class Kind>
testing::AssertionResult stays_in_bounds(const Kind& kind, const Boxes& boxes, Dice& dice) {
    const Boxes ranges = bound(kind, boxes);
    Columns best = boxes.min;
    std::vector<float> heights(best[0].size(), -infinity);
    for (float stride = 4; stride > 0.01F; stride *= 0.8F) {
        const Columns points = wander(dice, best, boxes, stride);
        const Columns values = evaluate(kind, points);
        for (std::size_t i = 0; i < heights.size(); ++i) {
            const std::size_t output = i / 2 % values.size();
            const Interval range{ranges.min[output][i], ranges.max[output][i]};
            const float value = values[output][i];
            if (!range.contains(value) && range != Interval{}) {
                return testing::AssertionFailure() << "box " << i << ": " << value << " is not in "
                                                   << range.min << " to " << range.max;
            }
            const float height = i % 2 == 0 ? value : -value;
            for (std::size_t axis = 0; axis < best.size() && height > heights[i]; ++axis) {
                best[axis][i] = points[axis][i];
            }
            heights[i] = std::max(heights[i], height);
        }
    }
    return testing::AssertionSuccess();
}

float mean_width(const Boxes& ranges) {
    float sum = 0;
    for (std::size_t i = 0; i < ranges.min[0].size(); ++i) {
        sum += ranges.max[0][i] - ranges.min[0][i];
    }
    return sum / static_cast<float>(ranges.min[0].size());
}

template <class>
class Bounds : public testing::Test {};
TYPED_TEST_SUITE(Bounds, Subjects, );

TYPED_TEST(Bounds, HoldEveryValueForRandomSettings) {
    for (unsigned seed = 0; seed < 1500; ++seed) {
        Dice dice(seed);
        typename TypeParam::Settings settings;
        dice.roll(settings);
        const float cell = 1 / std::abs(settings.frequency);
        const float distance = cell * dice.one_of({3.0F, 30.0F, dice.power_of_ten(2, 10)});
        const float size = cell * dice.power_of_ten(-4, 0.7F);
        const Boxes boxes = random_boxes(dice, TypeParam::dimensions, 96, distance, size);
        ASSERT_TRUE(stays_in_bounds(TypeParam::make(settings), boxes, dice)) << "seed " << seed;
    }
}

TYPED_TEST(Bounds, HoldForExtremeSettings) {
    for (unsigned seed = 0; seed < 500; ++seed) {
        Dice dice(seed);
        typename TypeParam::Settings settings;
        dice.roll(settings);
        settings.octaves = dice.one_of({2, max_noise_octaves});
        settings.frequency = dice.one_of({0.0F, 1e-43F, 1e-19F, 1.0F, 1e30F});
        settings.lacunarity = dice.one_of({0.0F, 1.0F, 2.0F, 1e-20F, 1e20F});
        settings.gain = dice.one_of({1.0F, 1e-30F, -1e30F});
        const float scale = dice.power_of_ten(-30, 38);
        const Boxes boxes = random_boxes(dice, TypeParam::dimensions, 16, scale, scale / 100);
        ASSERT_TRUE(stays_in_bounds(TypeParam::make(settings), boxes, dice)) << "seed " << seed;
    }
}

TYPED_TEST(Bounds, KnowNothingOfBoxesThatAreNotFinite) {
    const Columns origin(TypeParam::dimensions, {0, 0, 0, 0});
    Boxes boxes{origin, origin};
    boxes.min[1] = {-infinity, 0, -infinity, std::numeric_limits<float>::quiet_NaN()};
    boxes.max[1] = {0, infinity, infinity, 0};
    const Boxes ranges = bound(TypeParam::make({}), boxes);
    EXPECT_EQ(ranges.min[0], std::vector(4, -infinity));
    EXPECT_EQ(ranges.max[0], std::vector(4, infinity));
}

TYPED_TEST(Bounds, ShrinkWithTheBoxForRandomSettings) {
    for (unsigned seed = 0; seed < 300; ++seed) {
        Dice dice(seed);
        typename TypeParam::Settings settings;
        dice.roll(settings);
        if constexpr (requires { settings.amplitude; }) {
            // A progressive warp by many cells is chaotic: it scatters even the smallest box.
            settings.amplitude = 0.1F / settings.frequency;
        }
        const auto subject = TypeParam::make(settings);
        const auto width = [&](float cells) {
            const float cell = 1 / std::abs(settings.frequency);
            return mean_width(
                bound(subject, random_boxes(dice, TypeParam::dimensions, 64, cell, cells * cell)));
        };
        const float narrow = width(1e-5F);
        if constexpr (requires { settings.cellular_jitter; }) {
            // Ties, or points that stray beyond the search, leave the nearest in doubt.
            if (settings.type == NoiseType::cellular && settings.cellular_jitter != 1) {
                continue;
            }
        }
        EXPECT_LT(narrow, width(3) / 5) << "seed " << seed;
    }
}

// A single octave leaves no slack from others, and among many small boxes some straddle a jump.
TEST(Bounds, HoldAcrossTheJumpsOfOneOctave) {
    Dice dice(1);
    for (const NoiseType type : {NoiseType::simplex, NoiseType::smooth_simplex}) {
        const auto noise =
            must(Noise<3>::create({.type = type, .frequency = 1, .fractal = FractalType::none}));
        for (const float size : {0.001F, 0.005F, 0.03F}) {
            EXPECT_TRUE(stays_in_bounds(noise, random_boxes(dice, 3, 20000, 10, size), dice));
        }
    }
}

TEST(Bounds, OfHugeBoxesAreCloseToTheNominalRange) {
    const Boxes box{Columns(3, {-1e6F}), Columns(3, {1e6F})};
    for (const NoiseType type : {NoiseType::simplex, NoiseType::smooth_simplex, NoiseType::perlin,
                                 NoiseType::value, NoiseType::value_cubic}) {
        EXPECT_NEAR(mean_width(bound(must(Noise<2>::create({.type = type})), box)), 2, 0.025);
        EXPECT_NEAR(mean_width(bound(must(Noise<3>::create({.type = type})), box)), 2, 0.025);
    }
}

TEST(Bounds, OfSmallBoxesAreCloseToTheSpreadOfTheirCorners) {
    Dice dice(2);
    const Boxes boxes = random_boxes(dice, 3, 1000, 1000, 0.25F);
    for (const NoiseType type :
         {NoiseType::simplex, NoiseType::smooth_simplex, NoiseType::perlin}) {
        const auto noise = must(Noise<3>::create({.type = type}));
        Boxes seen{evaluate(noise, boxes.min), evaluate(noise, boxes.min)};
        for (unsigned corner = 1; corner < 8; ++corner) {
            Columns points;
            for (unsigned axis = 0; axis < 3; ++axis) {
                points.push_back(((corner >> axis & 1) != 0 ? boxes.max : boxes.min)[axis]);
            }
            const Columns values = evaluate(noise, points);
            for (std::size_t i = 0; i < values[0].size(); ++i) {
                seen.min[0][i] = std::min(seen.min[0][i], values[0][i]);
                seen.max[0][i] = std::max(seen.max[0][i], values[0][i]);
            }
        }
        EXPECT_LT(mean_width(bound(noise, boxes)), 1.5F * mean_width(seen));
    }
}

}  // namespace
}  // namespace karst::test
