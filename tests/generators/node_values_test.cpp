// Each node against its formula in doubles.
#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <numbers>
#include <set>

#include "karst/graph/node_library.hpp"
#include "karst/noise/noise.hpp"
#include "karst/noise/warp.hpp"
#include "support/graphs.hpp"

namespace karst::test {
namespace {

using Formula = double (*)(double x, double y, double z);

struct Case {
    const char* type;
    const char* inputs;
    Formula expected;
    const char* output = "";
};

double smooth_union(double a, double b, double s) {
    const double h = std::clamp(0.5 + 0.5 * (b - a) / s, 0.0, 1.0);
    return std::lerp(b, a, h) - s * h * (1 - h);
}

double s_curve(double t) {
    t = std::clamp(t, 0.0, 1.0);
    return t * t * (3 - 2 * t);
}

#define F(...)                                               \
    []([[maybe_unused]] double x, [[maybe_unused]] double y, \
       [[maybe_unused]] double z) -> double { return __VA_ARGS__; }

const std::vector<Case> cases{
    {"Constant", R"("value": 2.5)", F(2.5)},
    {"InputX", "", F(x)},
    {"InputY", "", F(y)},
    {"InputZ", "", F(z)},
    {"InputSDF", "", F(0)},
    {"Add", R"("a": "x", "b": "y")", F(x + y)},
    {"Subtract", R"("a": "x", "b": "y")", F(x - y)},
    {"Multiply", R"("a": "x", "b": "y")", F(x* y)},
    {"Divide", R"("a": "x", "b": "y")", F(x / y)},
    {"Divide", R"("a": "x", "b": 0)", F(0)},
    {"Min", R"("a": "x", "b": "y")", F(std::min(x, y))},
    {"Max", R"("a": "x", "b": "y")", F(std::max(x, y))},
    {"Abs", R"("x": "x")", F(std::abs(x))},
    {"Sqrt", R"("x": "x")", F(std::sqrt(std::max(x, 0.0)))},
    {"Sin", R"("x": "x")", F(std::sin(x))},
    {"Cos", R"("x": "x")", F(std::cos(x))},
    {"Pow", R"("x": 1.5, "p": "y")", F(std::pow(1.5, y))},
    {"Pow", R"("x": "x", "p": 3)", F(x* x* x)},
    {"Powi", R"("x": "x", "power": 5)", F(std::pow(x, 5))},
    {"Powi", R"("x": "x", "power": -2)", F(1 / (x * x))},
    {"Powi", R"("x": "x", "power": 0)", F(1)},
    {"Floor", R"("x": "x")", F(std::floor(x))},
    {"Fract", R"("x": "x")", F(x - std::floor(x))},
    {"Stepify", R"("x": "x", "step": 4)", F(std::floor(x / 4 + 0.5) * 4)},
    {"Stepify", R"("x": "x", "step": 0)", F(x)},
    {"Wrap", R"("x": "x", "length": -4)", F(x + 4 * std::floor(x / -4))},
    {"Wrap", R"("x": "x", "length": 0)", F(0)},
    {"Clamp", R"("x": "x", "min": -3, "max": 8)", F(std::clamp(x, -3.0, 8.0))},
    {"Mix", R"("a": "x", "b": "y", "ratio": "z")", F(std::lerp(x, y, z))},
    {"Remap", R"("x": "x", "min0": 2, "max0": 6, "min1": 9, "max1": 1)", F(9 - 2 * (x - 2))},
    {"Smoothstep", R"("x": "x", "edge0": -5, "edge1": 5)", F(s_curve((x + 5) / 10))},
    {"Smoothstep", R"("x": "x", "edge0": 5, "edge1": -5)", F(s_curve((5 - x) / 10))},
    {"Smoothstep", R"("x": "x", "edge0": 2, "edge1": 2)", F(x > 2 ? 1 : 0)},
    {"Select", R"("a": "x", "b": "y", "t": "z", "threshold": 2)", F(z < 2 ? x : y)},
    {"Distance2D", R"("x0": 3)", F(std::hypot(x - 3, z))},
    {"Distance3D", R"("y0": 3)", F(std::hypot(x, y - 3, z))},
    {"Normalize", "", F(y / std::hypot(x, y, z)), ".ny"},
    {"Normalize", "", F(std::hypot(x, y, z)), ".len"},
    {"BreakVector", R"("vector": "swapped")", F(x), ".z"},
    {"BreakVector", R"("vector": "here")", F(y), ".y"},
    {"BreakVector", R"("vector": [1, 2, 3])", F(2), ".y"},
    {"QueryWithPosition", R"("value": "slope", "position": "swapped")", F(z + 2 * y)},
    {"SdfPlane", R"("height": 4)", F(y - 4)},
    {"SdfSphere", R"("radius": 7)", F(std::hypot(x, y, z) - 7)},
    {"SdfTorus", "", F(std::hypot(std::hypot(x, z) - 16, y) - 4)},
    {"SdfBox", R"("size_x": 99, "size_y": 5, "size_z": 99)", F(std::abs(y) - 5)},
    {"SdfBox", R"("size_x": 0, "size_y": 0, "size_z": 99)", F(std::hypot(x, y))},
    {"SdfSmoothUnion", R"("a": "x", "b": "y", "smoothness": 9)", F(smooth_union(x, y, 9))},
    {"SdfSmoothUnion", R"("a": "x", "b": "y")", F(std::min(x, y))},
    {"SdfSmoothSubtract", R"("a": "x", "b": "y", "smoothness": 9)", F(-smooth_union(-x, y, 9))},
    {"Relay", R"("in": "z")", F(z)},
    {"CustomInput", R"("default": 6)", F(6)},
    {"Curve", R"("x": "x", "curve": [[-8, 1], [8, 5]])", F(3 + std::clamp(x, -8.0, 8.0) / 4)},
    {"Curve", R"("x": "x", "curve": {"points": [[0, 0, 0, 0], [9, 1, 0, 0]], "resolution": 999})",
     F(s_curve(x / 9))},
    {"Image", R"("image": {"width": 3, "height": 1, "pixels": [0, 1, 2]})",
     F((static_cast<int>(x) % 3 + 3) % 3)},
    {"Image", R"("image": {"width": 1, "height": 3, "pixels": [0, 1, 2]}, "filter": "bilinear",
                 "edge": "clamp")",
     F(std::clamp(z, 0.0, 2.0))},
    {"Image", R"("image": {"width": 2, "height": 1, "pixels": [0, 3]}, "filter": "smooth")",
     F(1 + s_curve(1 - std::abs(x - 2 * std::floor(x / 2) - 1)))},
    {"SdfSphereHeightmap", R"("image": {"width": 1, "height": 1, "pixels": [2]}, "factor": 3)",
     F(std::hypot(x, y, z) - 16)},
    {"Spots2D", R"("jitter": 0, "cell_size": 8, "spot_radius": 3)",
     F(std::hypot(std::remainder(x - 4, 8), std::remainder(z - 4, 8)) < 3)},
    {"Spots3D", R"("jitter": 0, "cell_size": 8, "spot_radius": 4)",
     F(std::hypot(std::remainder(x - 4, 8), std::remainder(y - 4, 8), std::remainder(z - 4, 8)) <
       4)},
    {"Expression", R"("expression": "-x^2 + 2^-1 * (y - -z) / 4 - 2^3^2")",
     F(-x* x + 0.5 * (y + z) / 4 - 64)},
    {"Expression", R"x("expression": "ATAN2(y, x) + lerp(a, slope, .25e1)", "a": "z")x",
     F(std::atan2(y, x) + std::lerp(z, x + 2 * y, 2.5))},
};

#undef F

TEST(Nodes, FollowTheirFormulas) {
    const std::vector<Vec3> points = Dice(1).points(300, 20);
    for (const Case& one : cases) {
        const auto generator = must(compile_nodes(
            std::string(R"("swapped": {"type": "MakeVector", "x": "z", "y": "y", "z": "x"},
                           "here": {"type": "GetPosition3D"},
                           "slope": {"type": "Expression", "expression": "x + 2 * y"},
                           "out": {"type": "OutputSDF", "sdf": "n)") +
            one.output + R"("}, "n": {"type": ")" + one.type + "\", " + one.inputs + '}'));
        const VoxelBuffer voxels = sample(*generator, points);
        for (std::size_t i = 0; i < points.size(); ++i) {
            const Vec3d at(points[i]);
            const double expected = one.expected(at.x, at.y, at.z);
            ASSERT_NEAR(voxels.sdf[i], expected, 2e-4 + 2e-6 * std::abs(expected))
                << one.type << ' ' << one.inputs;
        }
    }
}

TEST(Nodes, AllHaveATestOfTheirValues) {
    std::set<std::string_view> tested{"MakeVector", "GetPosition3D", "Noise2D",
                                      "Noise3D",    "Warp2D",        "Warp3D"};
    for (const Case& one : cases) {
        tested.insert(one.type);
    }
    for (const NodeInfo* const kind : node_library()) {
        EXPECT_TRUE(kind->outputs.empty() || tested.contains(kind->name)) << kind->name;
    }
}

TEST(Nodes, PassTheirSettingsToNoiseAndWarps) {
    const auto generator = must(compile_nodes(R"(
        "flat": {"type": "Warp2D", "noise": "simplex", "period": 8, "amplitude": 3},
        "deep": {"type": "Warp3D", "x": "flat.x", "z": "flat.y", "seed": 2147483647},
        "a": {"type": "Noise3D", "x": "deep.z", "y": "deep.x", "z": 5, "noise": "perlin"},
        "b": {"type": "Noise2D", "x": "a", "frequency": 3, "fractal": "ridged", "octaves": 5},
        "out": {"type": "OutputSDF", "sdf": "b"})"));
    const Vec3 at{3, -40, 17};
    const float five = 5;
    Vec3 flat;
    Vec3 deep;
    float a = 0;
    float b = 0;
    must(Warp<2>::create({.type = WarpType::simplex, .frequency = 0.125F, .amplitude = 3}))
        .apply({&at.x, &at.z}, 1, {&flat.x, &flat.y});
    must(Warp<3>::create({.seed = 2147483647}))
        .apply({&flat.x, &at.y, &flat.y}, 1, {&deep.x, &deep.y, &deep.z});
    must(Noise<3>::create({.type = NoiseType::perlin})).sample({&deep.z, &deep.x, &five}, 1, &a);
    must(Noise<2>::create({.frequency = 3, .fractal = FractalType::ridged, .octaves = 5}))
        .sample({&a, &at.z}, 1, &b);
    EXPECT_EQ(sdf_at(*generator, at), b);
}

TEST(Sine, IsAccurateFarFromTheOrigin) {
    const std::vector<Vec3> points = Dice(2).points(2000, 1.6e7F);
    const VoxelBuffer sines = sample(*compiled(formula_graph("sin(x)")), points);
    const VoxelBuffer cosines = sample(*compiled(formula_graph("cos(x)")), points);
    for (std::size_t i = 0; i < points.size(); ++i) {
        ASSERT_NEAR(sines.sdf[i], std::sin(static_cast<double>(points[i].x)), 1e-6);
        ASSERT_NEAR(cosines.sdf[i], std::cos(static_cast<double>(points[i].x)), 1e-6);
    }
}

TEST(Power, FollowsCAtZeroAndBelow) {
    const auto power = compiled(formula_graph("pow(x, y)"));
    EXPECT_FLOAT_EQ(sdf_at(*power, {-2, 3, 0}), -8);
    EXPECT_FLOAT_EQ(sdf_at(*power, {-2, -2, 0}), 0.25F);
    EXPECT_EQ(sdf_at(*power, {0, 0, 0}), 1);
    EXPECT_EQ(sdf_at(*power, {0, 0.5F, 0}), 0);
}

TEST(Outputs, AreFiniteWhateverTheGraphComputes) {
    EXPECT_EQ(sdf_at(*compiled(formula_graph("pow(x, 0.5)")), {-4, 0, 0}), far_distance);
    EXPECT_EQ(sdf_at(*compiled(formula_graph("x * 1e38 * 1e38")), {-4, 0, 0}), -far_distance);
    EXPECT_EQ(sdf_at(*compiled(formula_graph("1e38 * 1e38 * x")), {0, 0, 0}), far_distance);
    EXPECT_FALSE(std::signbit(sdf_at(*compiled(formula_graph("x * y")), {0, -1, 0})));

    const auto types =
        must(compile_nodes(R"x("root": {"type": "Expression", "expression": "pow(x, 0.5)"},
                                             "out": {"type": "OutputType", "value": "root"})x"));
    const VoxelBuffer voxels =
        sample(*types, std::vector<Vec3>{{-1, 0, 0}, {7, 0, 0}, {1e20F, 0, 0}});
    EXPECT_EQ(voxels.type[0], 0);
    EXPECT_EQ(voxels.type[1], 3);
    EXPECT_EQ(voxels.type[2], 65535);
}

TEST(Materials, KeepTheFourHeaviestAndSumToOne) {
    Graph graph = formula_graph("y");
    const std::array<std::uint8_t, 6> layers{5, 9, 17, 100, 254, 255};
    const auto weight_of = [](int layer, const Vec3& at) {
        return 0.5 + 0.5 * std::sin(static_cast<double>(at.x) + layer);
    };
    for (const int layer : layers) {
        const std::string id = std::to_string(layer);
        graph.add("w" + id, "Expression", {{"expression", "0.5 + 0.5 * sin(x + " + id + ')'}});
        graph.add("o" + id, "OutputWeight", {{"weight", "w" + id}, {"layer", layer}});
    }
    const std::vector<Vec3> points = Dice(3).points(500, 9);
    const VoxelBuffer voxels = sample(*compiled(graph), points);
    for (std::size_t i = 0; i < points.size(); ++i) {
        std::vector<std::pair<double, std::uint8_t>> ranked;
        for (const std::uint8_t layer : layers) {
            ranked.emplace_back(weight_of(layer, points[i]), layer);
        }
        std::sort(ranked.rbegin(), ranked.rend());
        const double total = ranked[0].first + ranked[1].first + ranked[2].first + ranked[3].first;
        int sum = 0;
        for (std::size_t rank = 0; rank < 4; ++rank) {
            const int weight = voxels.materials[i].weight_of(ranked[rank].second);
            ASSERT_NEAR(weight, 255 * ranked[rank].first / total, 1.6);
            sum += weight;
        }
        ASSERT_EQ(sum, 255);
    }
}

TEST(Materials, FallBackOnTheLowestLayerAndNeverOnZero) {
    const auto generator = must(compile_nodes(R"(
        "out": {"type": "OutputSDF"},
        "nine": {"type": "OutputWeight", "weight": "x", "layer": 9},
        "five": {"type": "OutputWeight", "weight": "z", "layer": 5})"));
    const VoxelBuffer voxels = sample(*generator, std::vector<Vec3>{{-1, 0, -1}, {3, 0, -1}});
    EXPECT_EQ(voxels.materials[0], MaterialBlend::only(5));
    EXPECT_EQ(voxels.materials[1], MaterialBlend::only(9));
}

TEST(Materials, MayBeOneIndexAVoxel) {
    const auto generator = must(compile_nodes(
        R"("out": {"type": "OutputSDF"}, "paint": {"type": "OutputSingleTexture", "index": "x"})"));
    const VoxelBuffer voxels = sample(*generator, std::vector<Vec3>{{6.7F, 0, 0}, {999, 0, 0}});
    EXPECT_EQ(voxels.materials[0], MaterialBlend::only(7));
    EXPECT_EQ(voxels.materials[1], MaterialBlend::only(255));
}

}  // namespace
}  // namespace karst::test
