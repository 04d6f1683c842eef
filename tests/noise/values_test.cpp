#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <limits>
#include <sstream>
#include <string>

#include "noise/src/gradient_tables.hpp"
#include "noise/src/random_vectors.hpp"
#include "noise/subjects.hpp"
#include "support/simd_levels.hpp"

namespace karst::test {
namespace {

constexpr float not_a_number = std::numeric_limits<float>::quiet_NaN();

template <class... Values>
void read(std::istream& in, Values&... values) {
    const auto read_one = [&]<class T>(T& value) {
        std::conditional_t<std::is_enum_v<T>, int, T> number{};
        in >> number;
        value = static_cast<T>(number);
    };
    (read_one(values), ...);
}

template <class Kind>
void expect_recorded(const Kind& kind, std::size_t inputs, std::size_t outputs, std::istream& in,
                     double tolerance) {
    Columns columns(inputs + outputs);
    float number = 0;
    for (std::size_t i = 0; in >> number; ++i) {
        columns[i % columns.size()].push_back(number);
    }
    ASSERT_GE(columns.back().size(), 4U);
    const Columns values = evaluate(kind, columns);
    for (std::size_t output = 0; output < outputs; ++output) {
        for (std::size_t i = 0; i < values[0].size(); ++i) {
            EXPECT_NEAR(values[output][i], columns[inputs + output][i], tolerance);
        }
    }
}

template <std::size_t D>
void expect_recorded_line(const std::string& kind, std::istream& in) {
    if (kind == "noise") {
        NoiseSettings s;
        read(in, s.type, s.seed, s.frequency, s.rotation, s.fractal, s.octaves, s.lacunarity,
             s.gain, s.weighted_strength, s.ping_pong_strength, s.cellular_distance,
             s.cellular_result, s.cellular_jitter);
        expect_recorded(must(Noise<D>::create(s)), D, 1, in, 1e-4);
    } else {
        WarpSettings s;
        read(in, s.type, s.seed, s.frequency, s.amplitude, s.rotation, s.fractal, s.octaves,
             s.lacunarity, s.gain);
        expect_recorded(must(Warp<D>::create(s)), D, D, in, 2e-4);
    }
}

TEST(Values, AreThoseOfFastNoiseLite) {
    std::ifstream file(KARST_SOURCE_DIR "/tests/noise/recorded_values.txt");
    int cases = 0;
    for (std::string line; std::getline(file, line);) {
        std::istringstream in(line);
        std::string kind;
        int dimensions = 0;
        if (in >> kind >> dimensions && kind != "#") {
            SCOPED_TRACE(line);
            (dimensions == 2 ? expect_recorded_line<2> : expect_recorded_line<3>)(kind, in);
            ++cases;
        }
    }
    EXPECT_EQ(cases, 188);
}

using Vector = std::array<float, 3>;
using Node = std::array<long, 3>;

std::uint32_t hash_at(std::uint32_t seed, const Node& node) {
    const auto bits = [&](std::size_t axis) { return static_cast<std::uint32_t>(node[axis]); };
    return (seed ^ bits(0) * 501125321 ^ bits(1) * 1136930381 ^ bits(2) * 1720413743) * 0x27d4eb2d;
}

/// On each grid the nearest point, and its neighbour along the first axis with the widest gap.
float plain_simplex(const Vector& position) {
    const float mirror = (position[0] + position[1] + position[2]) * (2.0F / 3);
    float sum = 0;
    for (const bool second : {false, true}) {
        Node node{};
        Vector offset{};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const float coordinate = mirror - position[axis];
            node[axis] = std::lround(coordinate);
            offset[axis] = coordinate - static_cast<float>(node[axis]);
            if (second) {
                node[axis] += offset[axis] < 0 ? 0 : 1;
                offset[axis] += offset[axis] < 0 ? 0.5F : -0.5F;
            }
        }
        for (int term = 0; term < 2; ++term) {
            const std::uint32_t hash = hash_at(second ? ~0U : 0U, node);
            const std::size_t index = (hash ^ hash >> 15) >> 2 & 63;
            const float length = std::hypot(offset[0], offset[1], offset[2]);
            sum += std::pow(std::max(0.6F - length * length, 0.0F), 4.0F) *
                   (offset[0] * noise::gradients_3d<0>[index] +
                    offset[1] * noise::gradients_3d<1>[index] +
                    offset[2] * noise::gradients_3d<2>[index]);
            auto* const widest =
                std::max_element(offset.begin(), offset.end(),
                                 [](float a, float b) { return std::abs(a) < std::abs(b); });
            node[widest - offset.begin()] += *widest < 0 ? -1 : 1;
            *widest += *widest < 0 ? 1.0F : -1.0F;
        }
    }
    return sum * 32.694283F;
}

/// The first of the nearest points, among 27 cells.
float plain_cell_value(const Vector& position, float jitter) {
    float nearest = infinity;
    std::uint32_t nearest_hash = 0;
    for (long cell = 0; cell < 27; ++cell) {
        const Node node{std::lround(position[0]) + cell / 9 - 1,
                        std::lround(position[1]) + cell / 3 % 3 - 1,
                        std::lround(position[2]) + cell % 3 - 1};
        const std::uint32_t hash = hash_at(0, node);
        float distance = 0;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const float shift =
                noise::random_vectors_3d[(hash & 1020) + axis] * (0.39614353F * jitter);
            const float offset = static_cast<float>(node[axis]) - position[axis] + shift;
            distance += offset * offset;
        }
        nearest_hash = distance < nearest ? hash : nearest_hash;
        nearest = std::min(nearest, distance);
    }
    return static_cast<float>(static_cast<std::int32_t>(nearest_hash)) * 0x1p-31F;
}

// Voxels do land exactly where these noises jump, and the C++ FastNoiseLite decides the side.
TEST(Values, BreakTiesAsFastNoiseLiteDoes) {
    Columns points(3);
    for (int i = 0; i < 17 * 17 * 17; ++i) {
        const std::array steps{i % 17 - 8, i / 17 % 17 - 8, i / (17 * 17) - 8};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            points[axis].push_back(static_cast<float>(steps[axis]) / 4);
        }
    }
    NoiseSettings settings{.frequency = 1, .fractal = FractalType::none};
    const Columns simplex = evaluate(must(Noise<3>::create(settings)), points);
    settings.type = NoiseType::cellular;
    settings.cellular_result = CellularResult::cell_value;
    for (const float jitter : {0.0F, 3.0F}) {
        settings.cellular_jitter = jitter;
        const Columns cells = evaluate(must(Noise<3>::create(settings)), points);
        for (std::size_t i = 0; i < points[0].size(); ++i) {
            const Vector point{points[0][i], points[1][i], points[2][i]};
            ASSERT_NEAR(simplex[0][i], plain_simplex(point), 1e-5) << i;
            ASSERT_EQ(cells[0][i], plain_cell_value(point, jitter)) << i;
        }
    }
}

bool same(const Columns& a, const Columns& b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const auto& x, const auto& y) {
        return std::equal(x.begin(), x.end(), y.begin(), y.end(), [](float p, float q) {
            return p == q || (std::isnan(p) && std::isnan(q));
        });
    });
}

Columns slice(Columns columns, std::ptrdiff_t first, std::ptrdiff_t count) {
    for (std::vector<float>& column : columns) {
        column = std::vector(column.begin() + first, column.begin() + first + count);
    }
    return columns;
}

/// Runs of close points, whole numbers, scattered points and a few wild ones.
Columns varied_points(Dice& dice, std::size_t dimensions, std::size_t count) {
    Columns points(dimensions);
    for (std::vector<float>& column : points) {
        const float start = dice.between(-500, 500);
        for (std::size_t i = 0; i < count; ++i) {
            const float wild =
                dice.one_of({not_a_number, infinity, -infinity, 3e38F, -0.0F, 0x1p31F, -0x1p31F,
                             1e-42F, 8388609.0F, -1e12F, 5.0F, 7.0F});
            const std::array kinds{start + dice.between(0, 0.3F),
                                   std::round(dice.between(-8, 8)) * 16, dice.between(-1e4F, 1e4F),
                                   dice.between(-1, 1) * dice.power_of_ten(4, 12), wild};
            column.push_back(kinds[i / 40 % kinds.size()]);
        }
    }
    return points;
}

template <class>
class Determinism : public testing::Test {};
TYPED_TEST_SUITE(Determinism, Subjects, );

TYPED_TEST(Determinism, ValuesDependOnNeitherLevelNorPlaceInTheBatch) {
    for (unsigned seed = 0; seed < 150; ++seed) {
        Dice dice(seed);
        typename TypeParam::Settings settings;
        dice.roll(settings);
        const Columns points = varied_points(dice, TypeParam::dimensions, 301);
        const Columns expected = evaluate(TypeParam::make(settings, SimdLevel::scalar), points);
        for (const SimdLevel level : simd_levels()) {
            const auto subject = TypeParam::make(settings, level);
            ASSERT_TRUE(same(evaluate(subject, points), expected)) << seed << to_string(level);
            const Columns part = evaluate(subject, slice(points, seed + 1, seed % 35));
            ASSERT_TRUE(same(part, slice(expected, seed + 1, seed % 35))) << seed;
        }
    }
}

TYPED_TEST(Determinism, BoundsDependOnNeitherLevelNorPlaceInTheBatch) {
    for (unsigned seed = 0; seed < 150; ++seed) {
        Dice dice(seed);
        typename TypeParam::Settings settings;
        dice.roll(settings);
        Boxes boxes{varied_points(dice, TypeParam::dimensions, 203), {}};
        boxes.max = boxes.min;
        for (std::vector<float>& column : boxes.max) {
            for (float& max : column) {
                max += dice.power_of_ten(-3, 2);
            }
        }
        const Boxes expected = bound(TypeParam::make(settings, SimdLevel::scalar), boxes);
        for (const SimdLevel level : simd_levels()) {
            const auto subject = TypeParam::make(settings, level);
            const Boxes ranges = bound(subject, boxes);
            ASSERT_TRUE(same(ranges.min, expected.min) && same(ranges.max, expected.max)) << seed;
            const Boxes one =
                bound(subject, {slice(boxes.min, seed, 1), slice(boxes.max, seed, 1)});
            ASSERT_TRUE(same(one.max, slice(expected.max, seed, 1))) << seed;
        }
    }
}

TEST(Settings, OutOfRangeAreRefusedByName) {
    const auto noise = [](const NoiseSettings& settings) { return Noise<3>::create(settings); };
    EXPECT_TRUE(fails_with(noise({.type = NoiseType{6}}), {"type is 6", "0 to 5"}));
    EXPECT_TRUE(fails_with(noise({.frequency = infinity}), {"frequency is inf", "finite"}));
    EXPECT_TRUE(fails_with(noise({.rotation = NoiseRotation{3}}), {"rotation", "0 to 2"}));
    EXPECT_TRUE(fails_with(noise({.fractal = FractalType{4}}), {"fractal", "0 to 3"}));
    EXPECT_TRUE(fails_with(noise({.octaves = 0}), {"octaves is 0", "1 to 32"}));
    EXPECT_TRUE(fails_with(noise({.octaves = 33}), {"octaves is 33", "1 to 32"}));
    EXPECT_TRUE(fails_with(noise({.lacunarity = not_a_number}), {"lacunarity", "finite"}));
    EXPECT_TRUE(fails_with(noise({.gain = -infinity}), {"gain", "finite"}));
    EXPECT_TRUE(fails_with(noise({.weighted_strength = 1.5F}), {"weighted_strength", "0 to 1"}));
    EXPECT_TRUE(fails_with(noise({.ping_pong_strength = 1e4F}), {"ping_pong_strength", "to 1000"}));
    EXPECT_TRUE(
        fails_with(noise({.cellular_distance = CellularDistance{4}}), {"cellular_distance"}));
    EXPECT_TRUE(fails_with(noise({.cellular_result = CellularResult{7}}), {"cellular_result"}));
    EXPECT_TRUE(
        fails_with(noise({.cellular_jitter = not_a_number}), {"cellular_jitter", "to 1000"}));

    const auto warp = [](const WarpSettings& settings) { return Warp<2>::create(settings); };
    EXPECT_TRUE(fails_with(warp({.type = WarpType{3}}), {"type is 3", "0 to 2"}));
    EXPECT_TRUE(fails_with(warp({.amplitude = not_a_number}), {"amplitude", "finite"}));
    EXPECT_TRUE(fails_with(warp({.fractal = WarpFractal{3}}), {"fractal", "0 to 2"}));
    EXPECT_TRUE(fails_with(warp({.octaves = -1}), {"octaves is -1", "1 to 32"}));
}

}  // namespace
}  // namespace karst::test
