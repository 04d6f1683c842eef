// Points and splines that shape the ground.
#include <cmath>
#include <numbers>

#include "generators/node_tests.hpp"

namespace karst::test {
namespace {

const std::string stamped_slope = R"("slope": {"type": "Expression", "expression": "x / 4"},)";

double height_of(const Generator& generator, double x, double z) {
    return distance_at(generator, {x, 0, z});
}

NODE_TEST(HeightStamps, LevelASiteOnTheGroundAndFadeOut, "StampHeight") {
    const std::string nodes = stamped_slope + R"(
        "sites": {"type": "ListPoints", "rows": [[40, 1, 0, 0, 1], [400, 0, 0, 0, 3]]},
        "n": {"type": "StampHeight", "height": "slope", "points": "sites", "radius": 10, "falloff": 20, "on_ground": 1})";
    const auto generator = number_of("n", nodes);
    const auto mask = number_of("n.mask", nodes);
    for (double x = -10; x < 520; x += 1.5) {
        const bool is_first = x < 200;
        const double distance = std::hypot(x - (is_first ? 40 : 400), 2) / (is_first ? 1 : 3);
        const double weight = 1 - glm::smoothstep(10.0, 30.0, distance);
        ASSERT_NEAR(height_of(*generator, x, 2), glm::mix(x / 4, is_first ? 11.0 : 100.0, weight),
                    1e-3)
            << x;
        ASSERT_NEAR(height_of(*mask, x, 2), weight, 1e-5) << x;
    }
}

NODE_TEST(HeightStamps, TurnScaleAndBlendInEachMode, "GetStampGround") {
    const auto height_with = [](const std::string& keys) {
        // A quarter turn takes the stamp's x to the world's -z.
        return height_of(*number_of("n", stamped_slope + R"(
            "sites": {"type": "ListPoints", "columns": "x y z yaw scale kind", "rows": [[40, 5, 0, 90, 2, 3]]},
            "kind": {"type": "GetPointAttribute", "name": "kind"}, "under": {"type": "GetStampGround"},
            "own": {"type": "Expression", "expression": "x + kind"},
            "n": {"type": "StampHeight", "height": "slope", "points": "sites", )" +
                                             keys + '}'),
                         44, -8);
    };
    EXPECT_NEAR(height_with(R"("stamp": "own")"), 5 + 2 * (4 + 3), 1e-4);
    EXPECT_NEAR(height_with(R"("stamp": "own", "mode": "add")"), 11 + 14, 1e-4);
    EXPECT_NEAR(height_with(R"("stamp": "own", "mode": "raise")"), 19, 1e-4);
    EXPECT_NEAR(height_with(R"("stamp": "own", "mode": "lower")"), 11, 1e-4);
    EXPECT_NEAR(height_with(R"("stamp": 3, "mode": "lower", "smoothness": 4)"), 10, 1e-4);
    EXPECT_NEAR(height_with(R"("stamp": "own", "strength": 0.25)"), 13, 1e-4);
    EXPECT_NEAR(height_with(R"("stamp": "under")"), 11, 1e-4);
    EXPECT_TRUE(fails_with(
        compile_nodes(R"("g": {"type": "GetStampGround"}, "o": {"type": "OutputSDF", "sdf": "g"})"),
        {"\"g\"", "StampHeight"}));
}

TEST(HeightStamps, ApplyByPriorityAndThenByRow) {
    const auto top = [](const std::string& rows) {
        return height_of(*number_of("n", R"("rank": {"type": "GetPointAttribute", "name": "rank"},
            "n": {"type": "StampHeight", "points": "sites", "priority": "rank"},
            "sites": {"type": "ListPoints", "columns": "x y rank", "rows": )" +
                                             rows + '}'),
                         0, 0);
    };
    EXPECT_EQ(top("[[1, 10, 0], [-1, 20, 0], [2, 30, 0]]"), 30);
    EXPECT_EQ(top("[[2, 30, 0], [-1, 20, 0], [1, 10, 0]]"), 10);
    EXPECT_EQ(top("[[1, 10, 0], [-1, 20, 5], [2, 30, 4]]"), 20);
}

TEST(HeightStamps, OfManyPointsEqualAPlainLoopAtAnyPlace) {
    for (const double shift : {0.0, 1e9}) {
        Dice dice(1);
        std::vector<double> rows;
        for (int i = 0; i < 3000; ++i) {
            const Vec3d place(dice.point(700));
            rows.insert(rows.end(), {place.x + shift, place.y / 70, place.z - shift});
        }
        Graph graph{.precision = shift == 0 ? Precision::floats : Precision::doubles};
        graph.add("sites", "ListPoints", {{"rows", Argument::table(3, rows)}});
        graph.add("n", "StampHeight", {{"points", "sites"}, {"radius", 6}, {"falloff", 18}});
        graph.add("out", "OutputSDF", {{"sdf", "n"}});
        std::vector<Vec3d> places;
        for (const Vec3& point : dice.points(300, 760)) {
            places.push_back(Vec3d(point) + Vec3d(shift, 0, -shift));
        }
        const std::vector<float> heights = distances_at(*compiled(graph), places);
        for (std::size_t i = 0; i < places.size(); ++i) {
            double expected = 0;
            for (std::size_t row = 0; row < rows.size(); row += 3) {
                const double distance =
                    std::hypot(places[i].x - rows[row], places[i].z - rows[row + 2]);
                expected =
                    glm::mix(expected, rows[row + 1], 1 - glm::smoothstep(6.0, 24.0, distance));
            }
            ASSERT_NEAR(heights[i], expected, 1e-3);
        }
    }
}

TEST(HeightStamps, GoOnForEverAndAreLeftOutWhereTheyAreSmall) {
    const std::string nodes = R"(
        "each": {"type": "MakePoints", "jitter": 0, "height": 7},
        "sites": {"type": "MakeChunkedPoints", "points": "each", "chunk_size": 128},
        "n": {"type": "StampHeight", "points": "sites", "radius": 4, "falloff": 4})";
    const auto generator = number_of("n", nodes);
    EXPECT_EQ(height_of(*generator, 128 * 50'000 + 64, -64), 7);
    EXPECT_EQ(height_of(*generator, 128 * 50'000, -64), 0);
    EXPECT_EQ(generator->sdf_bounds({{0, 0, 0}, {50, 50, 50}}), (Interval{0, 0}));
    for (const int lod : {3, 4}) {
        VoxelBuffer voxels;
        generator->generate({.origin = {64, 0, 64}, .size = Vec3i(2), .lod = lod}, voxels);
        EXPECT_EQ(voxels.sdf[0], lod == 3 ? 7 : 0);
    }
    EXPECT_TRUE(fails_with(compile_nodes(R"(
        "dense": {"type": "GenerateSurfacePoints", "surface": "y", "cell_size": 1},
        "n": {"type": "StampHeight", "points": "dense", "radius": 500}, "out": {"type": "OutputSDF", "sdf": "n"})"),
                           {"\"n\"", "too close together"}));
}

NODE_TEST(SurfaceStamps, AddCutAndPaintWithTheirMaterials, "StampSurface") {
    const auto voxel_with = [](const std::string& mode, const Vec3& at) {
        const auto generator = must(compile_nodes(R"(
            "ground": {"type": "SetSurfaceMaterial", "surface": "y", "material": 1},
            "sites": {"type": "ListPoints", "columns": "x roll scale", "rows": [[100, 90, 2]]},
            "box": {"type": "MakeBoxSurface", "half_size": [5, 1, 1]},
            "brick": {"type": "SetSurfaceMaterial", "surface": "box", "material": 4},
            "terrain": {"type": "GenerateMarchingCubeSurface", "surface": "n"},
            "n": {"type": "StampSurface", "surface": "ground", "points": "sites", "stamp": "brick", "mode": ")" +
                                                  mode + "\"}"));
        const VoxelBuffer voxels = sample(*generator, std::span(&at, 1));
        return std::pair(std::round(voxels.sdf[0] * 100) / 100,
                         int{voxels.materials[0].indices[0]});
    };
    // The brick stands upright, from -10 to 10.
    EXPECT_EQ(voxel_with("union", {100, 9, 0}), std::pair(-1.0F, 4));
    EXPECT_EQ(voxel_with("union", {109, 1, 0}), std::pair(1.0F, 1));
    EXPECT_EQ(voxel_with("subtract", {100, -9, 0}), std::pair(1.0F, 4));
    EXPECT_EQ(voxel_with("subtract", {100, -30, 0}), std::pair(-20.0F, 4));
    EXPECT_EQ(voxel_with("replace", {109, -1, 0}), std::pair(7.0F, 4));
    EXPECT_EQ(voxel_with("paint", {101, -3, 0}), std::pair(-3.0F, 4));
    EXPECT_EQ(voxel_with("paint", {103, -3, 0}), std::pair(-3.0F, 1));
    EXPECT_EQ(voxel_with("replace", {200, -3, 0}), std::pair(-3.0F, 1));
}

NODE_TEST(SplineStamps, CutAndFillARoadOfChangingWidth, "StampHeightAlongSpline") {
    const auto road =
        number_of("n", R"x("bumps": {"type": "Expression", "expression": "9 * sin(x / 7)"},
        "n": {"type": "StampHeightAlongSpline", "height": "bumps", "falloff": 10,
              "spline": [[0, 0, 0, 4], [100, 10, 0, 12], [200, 20, 0, 20]]})x");
    for (double x = 0; x <= 200; x += 3.3) {
        for (const double z : {0.0, -3.0, 7.0, 15.0, -21.0}) {
            const double half_width = 2 + x / 25;
            const double weight = 1 - glm::smoothstep(half_width, half_width + 10, std::abs(z));
            ASSERT_NEAR(height_of(*road, x, z), glm::mix(9 * std::sin(x / 7), x / 10, weight), 1e-3)
                << x;
        }
    }
    EXPECT_NEAR(height_of(*road, 205, 0), 20, 1e-4);
    EXPECT_NEAR(height_of(*road, 221, 0), 9 * std::sin(221.0 / 7), 1e-3);
}

TEST(SplineStamps, PassThroughTheirPointsWithoutAStepOnAnyBend) {
    const auto road = number_of("n", stamped_slope + R"(
        "n": {"type": "StampHeightAlongSpline", "height": "slope", "on_ground": 1, "width": 10, "falloff": 10,
              "spline": [[0, 2, 0], [80, 2, 10], [110, 2, 70], [50, 2, 110], [-20, 2, 90]]})");
    EXPECT_NEAR(height_of(*road, 80, 10), 22, 1e-4);
    EXPECT_NEAR(height_of(*road, 50, 110), 14.5, 1e-4);
    Dice dice(2);
    for (int i = 0; i < 20'000; ++i) {
        const Vec3d at = Vec3d(50, 0, 55) + Vec3d(dice.point(90));
        ASSERT_NEAR(distance_at(*road, at), distance_at(*road, at + Vec3d(0.1, 0, 0.07)), 0.15)
            << at.x << ' ' << at.z;
    }
}

NODE_TEST(SplineStamps, BoreTubesAndKnowTheirOwnAxes, "StampSurfaceAlongSpline") {
    const auto distance_with = [](const std::string& keys, const Vec3d& at) {
        return distance_at(*number_of("d", R"(
            "d": {"type": "GetSurfaceDistance", "surface": "n"},
            "mixed": {"type": "Expression", "expression": "100 * z + 10 * y + x"},
            "n": {"type": "StampSurfaceAlongSpline", "surface": -99,
                  "spline": [[0, 0, 0, 6, 1], [0, 50, 0, 4, 2], [90, 0, 0, 6, 1], [0, 90, 0, 4, 2]], )" +
                                               keys + '}'),
                           at);
    };
    EXPECT_NEAR(distance_with(R"("mode": "subtract")", {40, 1, 0}), 2, 1e-4);
    EXPECT_NEAR(distance_with(R"("mode": "subtract")", {0.5, 70, 0}), 1.5, 1e-4);
    EXPECT_EQ(distance_with(R"("mode": "subtract")", {40, 25, 0}), -99);
    EXPECT_NEAR(distance_with(R"("mode": "replace", "stamp": "mixed")", {40, 2, -1}), 4021, 1e-2);
    EXPECT_TRUE(
        fails_with(compile_nodes(R"("n": {"type": "StampHeightAlongSpline", "spline": [[0, 0, 0]]},
                                            "out": {"type": "OutputSDF", "sdf": "n"})"),
                   {"\"n\"", "at least two"}));
}

}  // namespace
}  // namespace karst::test
