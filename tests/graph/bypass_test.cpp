#include "karst/generators/graph_generator.hpp"
#include "karst/graph/graph_json.hpp"
#include "support/results.hpp"

namespace karst::test {
namespace {

/// The distance at (3, 4, 5) of a graph with these nodes, whose node "skip" is bypassed.
Result<float> distance_with_bypass(const std::string& nodes, const std::string& output = "skip") {
    const std::string text =
        R"({"karst": 1, "bypassed": ["skip"], "layout": {"nodes": {"skip": [1, 2]}}, "nodes": {)" +
        nodes + R"(, "out": {"type": "OutputSDF", "sdf": ")" + output + "\"}}}";
    // Written and read again, so that the writer is tested too.
    return graph_from_json(text)
        .and_then(graph_to_json)
        .and_then([](const std::string& written) { return graph_from_json(written); })
        .and_then([](const Graph& graph) { return GraphGenerator::create(graph); })
        .map([](const GraphGenerator::Pointer& generator) {
            VoxelBuffer voxel(Vec3i(1));
            generator->sample(std::array{Vec3(3, 4, 5)}, voxel);
            return voxel.sdf[0];
        });
}

TEST(Bypass, ANodePassesOnItsFirstLinkedInput) {
    EXPECT_EQ(must(distance_with_bypass(R"("skip": {"type": "Multiply", "a": 7, "b": "z"})")), 5);
    EXPECT_EQ(
        must(distance_with_bypass(R"("skip": {"type": "Expression", "expression": "2 * y + x"})")),
        4);
    EXPECT_EQ(
        must(distance_with_bypass(R"("ball": {"type": "MakeSphereSurface", "center": [3, 4, 0]},
        "skip": {"type": "DisplaceSurface", "amount": "y", "surface": "ball"}, "d": {"type": "GetSurfaceDistance", "surface": "skip"})",
                                  "d")),
        4);
}

TEST(Bypass, AnOutputTakesTheInputOfItsOwnName) {
    EXPECT_EQ(must(distance_with_bypass(R"("skip": {"type": "Warp2D"})", "skip.y")), 5);
}

TEST(Bypass, ASourceGivesZeroWhereverItIsAsked) {
    EXPECT_EQ(
        must(distance_with_bypass(
            R"("far": {"type": "Add", "a": "x", "b": 9}, "skip": {"type": "Noise2D", "x": "far"})")),
        0);
}

TEST(Bypass, AnOutputNodeDoesNothing) {
    EXPECT_EQ(must(distance_with_bypass(
                  R"("skip": {"type": "GenerateMarchingCubeSurface", "surface": 9})", "y")),
              4);
}

TEST(Bypass, WhatCannotBeBypassedIsAnError) {
    EXPECT_TRUE(fails_with(
        distance_with_bypass(R"("skip": {"type": "GenerateSurfacePoints", "surface": "y"},
        "trees": {"type": "RenderMesh", "points": "skip"})",
                             "y"),
        {"\"skip\"", "no points to pass on"}));
    EXPECT_TRUE(fails_with(distance_with_bypass(R"("skip": {"type": "CustomInput"})"),
                           {"cannot be bypassed"}));
    EXPECT_TRUE(fails_with(distance_with_bypass(R"("skop": {"type": "Abs"})", "y"),
                           {"\"bypassed\"", "skop"}));
}

}  // namespace
}  // namespace karst::test
