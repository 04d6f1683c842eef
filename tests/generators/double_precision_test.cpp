// Graphs with "precision": "double", far from the origin.
#include <cmath>

#include "generators/node_tests.hpp"
#include "karst/scatter/scatter.hpp"

namespace karst::test {
namespace {

constexpr double earth_radius = 6'371'000;
constexpr Vec3d far_away{1e9, -7e8, 9e8};

GraphGenerator::Pointer precise_formula(const std::string& formula) {
    return number_of("f", R"("f": {"type": "Expression", "expression": ")" + formula + "\"}",
                     in_doubles);
}

TEST(DoublePrecision, GivesTheEarthWithinAThousandthOfAVoxel) {
    const std::string ball = R"("ball": {"type": "SdfSphere", "radius": 6371000})";
    const auto precise = number_of("ball", ball, in_doubles);
    const auto plain = number_of("ball", ball);
    EXPECT_EQ(precise->precision(), Precision::doubles);
    EXPECT_EQ(plain->precision(), Precision::floats);
    Dice dice(1);
    double plain_error = 0;
    for (int i = 0; i < 2000; ++i) {
        const auto height = static_cast<double>(dice.real(-100, 100));
        const Vec3d at = glm::normalize(Vec3d(dice.point(1))) * (earth_radius + height);
        ASSERT_NEAR(distance_at(*precise, at), height, 1e-5);
        plain_error = std::max(plain_error, std::abs(distance_at(*plain, at) - height));
    }
    EXPECT_GT(plain_error, 0.3);
}

TEST(DoublePrecision, KeepsTheDigitsThatAFormulaMagnifies) {
    using Exact = double (*)(const Vec3d&);
    const std::vector<std::pair<std::string, Exact>> formulas{
        {"x - 1000000000.125", [](const Vec3d& p) { return p.x - 1000000000.125; }},
        {"x * 0.1 - 100000000", [](const Vec3d& p) { return p.x * 0.1 - 1e8; }},
        {"x - (1e9 + 9 * sin(y / 7))",
         [](const Vec3d& p) { return p.x - 1e9 - 9 * std::sin(p.y / 7); }},
        {"cos(z * 3)", [](const Vec3d& p) { return std::cos(p.z * 3); }},
        {"fract(x / 3)", [](const Vec3d& p) { return p.x / 3 - std::floor(p.x / 3); }},
        {"smoothstep(1e9 - 50, 1e9 + 50, x)",
         [](const Vec3d& p) { return glm::smoothstep(1e9 - 50, 1e9 + 50, p.x); }},
        {"1e9 * sin(x / 1e9) - 841470984",
         [](const Vec3d& p) { return 1e9 * std::sin(p.x / 1e9) - 841470984; }},
        {"1e9 * atan2(z, x) - 732815101",
         [](const Vec3d& p) { return 1e9 * std::atan2(p.z, p.x) - 732815101; }},
        {"pow(x, 0.9) - 125892541", [](const Vec3d& p) { return std::pow(p.x, 0.9) - 125892541; }},
        {"clamp(x / 2e9, 0, 1) * 2e9 - 1e9", [](const Vec3d& p) { return p.x - 1e9; }}};
    Dice dice(2);
    for (const auto& [text, formula] : formulas) {
        const auto generator = precise_formula(text);
        for (int i = 0; i < 100; ++i) {
            const Vec3d at = far_away + Vec3d(dice.point(40));
            ASSERT_NEAR(distance_at(*generator, at), formula(at), 2e-5) << text;
        }
    }
}

TEST(DoublePrecision, GivesWholeNumbersAllTheirBits) {
    // The result is 0 if the node gives just what is expected.
    const auto error_of = [](const std::string& node, std::int64_t expected, double x) {
        const std::string nodes = R"("n": {"type": )" + node +
                                  R"(}, "off": {"type": "Subtract", "a": "n", "b": )" +
                                  std::to_string(expected) + '}';
        return distance_at(*number_of("off", nodes, in_doubles), {x, 0, 0});
    };
    constexpr std::int32_t x = 0x3badf00d;
    EXPECT_EQ(error_of(R"("BitwiseXor", "a": "x", "b": 1234567891)", x ^ 1234567891, x), 0);
    EXPECT_EQ(error_of(R"("BitwiseAnd", "a": "x", "b": 4294901761)", x & 0xffff0001U, x), 0);
    EXPECT_EQ(error_of(R"("BitwiseOr", "a": "x", "b": -2147483648)", x | INT32_MIN, x), 0);
    EXPECT_EQ(error_of(R"("BitwiseNot", "x": "x")", ~x, x), 0);
    EXPECT_EQ(error_of(R"("LeftShift", "a": "x", "b": 2)", x << 2, x), 0);
    EXPECT_EQ(error_of(R"("LeftShift", "a": 1, "b": 30)", 1 << 30, x), 0);
    EXPECT_EQ(error_of(R"("RightShift", "a": "x", "b": 1)", -x >> 1, -x), 0);
    EXPECT_EQ(error_of(R"("Modulo", "a": "x", "b": 100000007)", x % 100000007, x), 0);

    const auto cells = number_of("h", R"("h": {"type": "HashPosition"})", in_doubles);
    std::set<double> hashes;
    for (int i = 0; i < 100; ++i) {
        hashes.insert(distance_at(*cells, far_away + Vec3d(i, 0, 0)));
    }
    EXPECT_EQ(hashes.size(), 100U);
}

/// The mean size of the steps, and of the changes between steps, along a line of small steps.
std::pair<double, double> roughness_at(const Generator& generator, const Vec3d& start) {
    std::vector<Vec3d> line;
    for (int i = 0; i < 4000; ++i) {
        line.push_back(start + Vec3d(0.07, 0.02, 0.05) * static_cast<double>(i));
    }
    const std::vector<float> values = distances_at(generator, line);
    double steps = 0;
    double bends = 0;
    for (std::size_t i = 2; i < values.size(); ++i) {
        steps += static_cast<double>(std::abs(values[i] - values[i - 1]));
        bends += static_cast<double>(std::abs(values[i] - 2 * values[i - 1] + values[i - 2]));
    }
    return {steps, bends};
}

std::vector<std::string> noisy_nodes() {
    std::vector<std::string> all{
        R"("n": {"type": "Noise3D", "x": "w.x", "y": "w.y", "z": "w.z", "period": 9},
           "w": {"type": "Warp3D", "period": 20, "amplitude": 5, "fractal": "progressive"})",
        R"("n": {"type": "Noise2D", "x": "w.x", "y": "w.y", "period": 9},
           "w": {"type": "Warp2D", "noise": "simplex", "period": 20, "amplitude": 5})",
        R"("n": {"type": "Image", "filter": "smooth", "image": {"width": 3, "height": 2, "pixels": [0, 1, 0.3, 0.8, 0, 1]}})",
        R"("n": {"type": "TrueDistanceCellularNoise2D", "period": 6})"};
    for (const std::string node : {"Noise2D", "Noise3D"}) {
        for (const std::string kind :
             {"simplex", "smooth_simplex", "cellular", "perlin", "value_cubic", "value"}) {
            all.push_back(R"("n": {"period": 9, "lacunarity": 1.9, "type": ")" + node +
                          R"(", "noise": ")" + kind + "\"}");
        }
    }
    return all;
}

TEST(DoublePrecision, MakesNoiseAsSmoothFarOutAsAtTheOrigin) {
    for (const std::string& nodes : noisy_nodes()) {
        const auto generator = number_of("n", nodes, in_doubles);
        const auto [near_steps, near_bends] = roughness_at(*generator, Vec3d(0));
        const auto [far_steps, far_bends] = roughness_at(*generator, far_away);
        EXPECT_NEAR(far_steps / near_steps, 1, 0.35) << nodes;
        EXPECT_NEAR(far_bends / near_bends, 1, 0.35) << nodes;
    }
}

TEST(DoublePrecision, ChangesAWorldNearTheOriginOnlyByRounding) {
    std::vector<std::string> all = noisy_nodes();
    all.insert(all.end(), {R"("n": {"type": "HashPosition"})",
                           R"("n": {"type": "Spots3D", "spot_radius": 15})"});
    const std::vector<Vec3> points = Dice(3).points(500, 100);
    for (const std::string& nodes : all) {
        const VoxelBuffer plain = sample(*number_of("n", nodes), points);
        const VoxelBuffer precise = sample(*number_of("n", nodes, in_doubles), points);
        for (std::size_t i = 0; i < points.size(); ++i) {
            ASSERT_NEAR(precise.sdf[i], plain.sdf[i], 2e-4) << nodes;
        }
    }
}

TEST(DoublePrecision, HasBoundsAsTightFarOutAsAtTheOrigin) {
    const auto noise = number_of("n", R"("n": {"type": "Noise3D", "period": 200})", in_doubles);
    const Interval range = noise->sdf_bounds({far_away, far_away + 3.0});
    EXPECT_LT(range.max - range.min, 0.25F);
    EXPECT_EQ(precise_formula("x - 1e9")->sdf_bounds({far_away, far_away + 3.0}), (Interval{0, 3}));
}

TEST(DoublePrecision, GivesAValueTheSameBitsWhateverElseUsesIt) {
    const std::string nodes =
        R"x("wave": {"type": "Expression", "expression": "sin(x / 1e6) * 0.3"})x";
    const auto alone = number_of("wave", nodes, in_doubles);
    const auto shared = number_of("wave", nodes + R"x(,
        "kind": {"type": "Expression", "expression": "wrap(wave * 1e9, 7)"},
        "type": {"type": "OutputType", "value": "kind"})x",
                                  in_doubles);
    const std::vector<Vec3> points = Dice(4).points(200, 1e9F);
    EXPECT_EQ(sdf_bits(sample(*alone, points)), sdf_bits(sample(*shared, points)));
}

TEST(DoublePrecision, PutsInstancesOnTheSurfaceFarOut) {
    const Scatter scatter(*must(compile_nodes(R"x(
        "height": {"type": "Expression", "expression": "3 * sin(x / 5) - 7e8"},
        "field": {"type": "Subtract", "a": "y", "b": "height"},
        "spots": {"type": "GenerateSurfacePoints", "surface": "field", "cell_size": 0.25},
        "apart": {"type": "PruneByDistance", "points": "spots", "distance": 1},
        "around": {"type": "ScatterPoints", "points": "apart", "count": 2, "max_radius": 1},
        "sunk": {"type": "RaymarchDistanceField", "points": "around", "surface": "field", "max_distance": 2},
        "lifted": {"type": "ApplyTranslation", "points": "sunk", "by": [0, 0.125, 0]},
        "layer": {"type": "RenderMesh", "points": "lifted"})x",
                                              in_doubles)));
    const Box box = Box{far_away, far_away}.expanded(6);
    const std::vector<Instance> instances = must(scatter.instances(box));
    EXPECT_GT(instances.size(), 40U);
    for (const Instance& one : instances) {
        ASSERT_NEAR(one.position.y, 3 * std::sin(one.position.x / 5) - 7e8 + 0.125, 0.005);
    }
    const std::size_t left =
        must(scatter.instances({box.min, {far_away.x, box.max.y, box.max.z}})).size();
    const std::size_t right =
        must(scatter.instances({{far_away.x, box.min.y, box.min.z}, box.max})).size();
    EXPECT_EQ(left + right, instances.size());
}

TEST(DoublePrecision, IsKeptInJsonAndAskedForByAnyFunction) {
    const auto caller = number_of("call", R"("call": {"type": "Function", "function":
        {"precision": "double", "nodes": {"o": {"type": "CustomOutput", "value": "x"}}}})");
    EXPECT_EQ(caller->precision(), Precision::doubles);
    EXPECT_EQ(compiled(must(graph_from_json(must(graph_to_json(caller->graph())))))->precision(),
              Precision::doubles);
    EXPECT_TRUE(fails_with(parse_nodes("", R"("precision": "half")"), {"precision", "\"double\""}));
}

TEST(DoublePrecision, StillFindsWhereTwoGraphsDiffer) {
    const auto with_height = [](const std::string& height) {
        return number_of("sdf",
                         R"("sdf": {"type": "Subtract", "a": "y", "b": "h"},
            "h": {"type": "QueryChannel", "channel": "h", "default": "n"}, "n": {"type": "Noise2D"},
            "p": {"type": "RegisterToChannel", "channel": "h", "bounds": [1e9, 0, 0, 1000000009, 9, 9], "value": )" +
                             height + '}',
                         in_doubles);
    };
    const auto boxes = with_height("3")->difference_from(*with_height("4"));
    EXPECT_EQ(boxes, (std::vector<Box>{{{1e9, 0, 0}, {1e9 + 9, 9, 9}}}));
}

}  // namespace
}  // namespace karst::test
