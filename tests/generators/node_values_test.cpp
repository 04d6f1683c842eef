// Nodes whose values one formula does not describe: noise, extremes and materials.
#include <gtest/gtest.h>

#include <cmath>

#include "generators/node_tests.hpp"
#include "karst/noise/noise.hpp"
#include "karst/noise/warp.hpp"

namespace karst::test {
namespace {

NODE_TEST(Nodes, PassTheirSettingsToNoiseAndWarps, "Noise2D", "Noise3D", "Warp2D", "Warp3D") {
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

NODE_TEST(Nodes, GiveSingleOctavesAndSumsOfThem, "PerlinNoise2D", "PerlinNoise3D",
          "CellularNoise2D", "CellularNoise3D", "AdvancedNoise2D", "AdvancedNoise3D") {
    const auto value_of = [](const std::string& node) {
        return sdf_at(
            *must(compile_nodes(
                R"("out": {"type": "OutputSDF", "sdf": "n"}, "n": {"period": 8, "seed": 4, "type": )" +
                node + '}')),
            {3, -40, 17});
    };
    const auto octave = []<int Dimensions>(std::integral_constant<int, Dimensions> /*count*/,
                                           NoiseType type, int index) {
        const Vec3 at{3, Dimensions == 2 ? 17 : -40, 17};
        std::array<const float*, Dimensions> axes{&at.x, &at.y};
        axes.back() = &at.z;
        float value = 0;
        must(Noise<Dimensions>::create({.type = type,
                                        .seed = 4 + index,
                                        .frequency = 0.125F * static_cast<float>(1 << index),
                                        .fractal = FractalType::none}))
            .sample(axes, 1, &value);
        return value;
    };
    const std::integral_constant<int, 2> flat;
    const std::integral_constant<int, 3> deep;
    EXPECT_EQ(value_of(R"("PerlinNoise2D")"), octave(flat, NoiseType::perlin, 0));
    EXPECT_EQ(value_of(R"("PerlinNoise3D")"), octave(deep, NoiseType::perlin, 0));
    EXPECT_EQ(value_of(R"("CellularNoise2D")"), octave(flat, NoiseType::cellular, 0));
    EXPECT_EQ(value_of(R"("CellularNoise3D")"), octave(deep, NoiseType::cellular, 0));
    const std::string mixed = R"(, "types": "perlin, cellular", "octaves": 2, "amplitude": 6)";
    EXPECT_FLOAT_EQ(
        value_of(R"("AdvancedNoise2D")" + mixed),
        6 * octave(flat, NoiseType::perlin, 0) + 3 * octave(flat, NoiseType::cellular, 1));
    EXPECT_FLOAT_EQ(
        value_of(R"("AdvancedNoise3D")" + mixed),
        6 * octave(deep, NoiseType::perlin, 0) + 3 * octave(deep, NoiseType::cellular, 1));
}

NODE_TEST(CellBorders, AreATrueDistance, "TrueDistanceCellularNoise2D") {
    const auto borders = [](const std::string& jitter) {
        return must(compile_nodes(R"("out": {"type": "OutputSDF", "sdf": "n"},
            "n": {"type": "TrueDistanceCellularNoise2D", "period": 10, "jitter": )" +
                                  jitter + '}'));
    };
    const auto squares = borders("0");
    const auto cells = borders("0.6");
    for (const Vec3& at : Dice(5).points(300, 99)) {
        EXPECT_NEAR(
            sdf_at(*squares, at),
            std::min(std::abs(std::remainder(at.x, 10.0F)), std::abs(std::remainder(at.z, 10.0F))),
            1e-4);
        EXPECT_LE(std::abs(sdf_at(*cells, at + Vec3(0.3, 0, 0.4)) - sdf_at(*cells, at)), 0.501);
    }
}

NODE_TEST(MeshSurfaces, AreMovedAndScaled, "CreateVoxelizedMeshSurface") {
    Graph graph;
    graph.add("shape", "CreateVoxelizedMeshSurface",
              {{"mesh", baked_tetrahedron()}, {"center", Vec3d(100, 0, 0)}, {"scale", 2}});
    graph.add("terrain", "GenerateMarchingCubeSurface", {{"surface", "shape"}});
    const auto generator = compiled(must(graph_from_json(must(graph_to_json(graph)))));
    EXPECT_NEAR(sdf_at(*generator, {102, 6, 6}), -2, 0.1);
    EXPECT_NEAR(sdf_at(*generator, {98, 6, 6}), 2, 0.1);
}

NODE_TEST(Functions, TakeAPositionAndArgumentsAndGiveEachOutput, "Function", "CustomOutput") {
    const auto generator = must(compile_nodes(R"(
        "call": {"type": "Function", "function": "f", "x": "z", "gain": 10},
        "both": {"type": "Subtract", "a": "call.scaled", "b": "call.height"},
        "out": {"type": "OutputSDF", "sdf": "both"})",
                                              R"("functions": {"f": {"nodes": {
        "gain": {"type": "CustomInput"},
        "product": {"type": "Multiply", "a": "x", "b": "gain"},
        "scaled": {"type": "CustomOutput", "value": "product"},
        "height": {"type": "CustomOutput", "value": "y"}}}})"));
    EXPECT_EQ(sdf_at(*generator, {1, 2, 7}), 68);
}

NODE_TEST(Annotations, ChangeNoVoxel, "Comment", "SdfPreview") {
    const auto generator = must(compile_nodes(R"(
        "out": {"type": "OutputSDF"}, "note": {"type": "Comment", "text": "x"},
        "look": {"type": "SdfPreview", "value": "x"})"));
    EXPECT_EQ(generator->channels(), ChannelSet{.sdf = true});
    EXPECT_EQ(sdf_at(*generator, {1, 2, 7}), 2);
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

NODE_TEST(Outputs, AreFiniteWhateverTheGraphComputes, "OutputSDF", "OutputType") {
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

NODE_TEST(Materials, KeepTheFourHeaviestAndSumToOne, "OutputWeight") {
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

NODE_TEST(Materials, MayBeOneIndexAVoxel, "OutputSingleTexture") {
    const auto generator = must(compile_nodes(
        R"("out": {"type": "OutputSDF"}, "paint": {"type": "OutputSingleTexture", "index": "x"})"));
    const VoxelBuffer voxels = sample(*generator, std::vector<Vec3>{{6.7F, 0, 0}, {999, 0, 0}});
    EXPECT_EQ(voxels.materials[0], MaterialBlend::only(7));
    EXPECT_EQ(voxels.materials[1], MaterialBlend::only(255));
}

}  // namespace
}  // namespace karst::test
