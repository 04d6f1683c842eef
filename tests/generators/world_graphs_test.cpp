// Channels, execution nodes, custom nodes, and where two graphs differ.
#include "core/src/voxel_range.hpp"
#include "generators/node_tests.hpp"
#include "karst/graph/custom_node.hpp"

namespace karst::test {
namespace {

const std::string read_height =
    R"("height": {"type": "QueryChannel", "channel": "height", "default": -1},
                                   "out": {"type": "OutputSDF", "sdf": "height"})";

NODE_TEST(Channels, GiveTheHighestProviderAndLetItReadTheNextOneDown, "RegisterToChannel",
          "QueryChannel") {
    const auto generator = must(compile_nodes(read_height + R"(,
        "base": {"type": "RegisterToChannel", "channel": "height", "value": "z", "bounds": [0, -9, -9, 20, 9, 9]},
        "below": {"type": "QueryChannel", "channel": "height"},
        "doubled": {"type": "Multiply", "a": "below", "b": 2},
        "top": {"type": "RegisterToChannel", "channel": "height", "value": "doubled", "priority": 5, "bounds": [10, -9, -9, 30, 9, 9]},
        "low": {"type": "QueryChannel", "channel": "height", "max_priority": 5},
        "other": {"type": "RegisterToChannel", "channel": "low", "value": "low"})"));
    EXPECT_EQ(sdf_at(*generator, {-5, 0, 3}), -1);
    EXPECT_EQ(sdf_at(*generator, {5, 0, 3}), 3);
    EXPECT_EQ(sdf_at(*generator, {15, 0, 3}), 6);
    EXPECT_EQ(sdf_at(*generator, {25, 0, 3}), 0);
    EXPECT_EQ(sdf_at(*must(generator->channel("low")), {15, 0, 3}), 3);
    EXPECT_EQ(generator->sdf_bounds({{-9, 0, 0}, {-1, 5, 5}}), (Interval{-1, -1}));
    EXPECT_TRUE(fails_with(generator->channel("hight"), {"hight", "RegisterToChannel", "height"}));
}

TEST(Channels, TakeThousandsOfOverlappingProviders) {
    Graph graph = must(parse_nodes(read_height));
    graph.add("below", "QueryChannel", {{"channel", "height"}});
    graph.add("raised", "Add", {{"a", "below"}, {"b", 1}});
    constexpr int providers = 4000;
    for (int i = 0; i < providers; ++i) {
        graph.add("p" + std::to_string(i), "RegisterToChannel",
                  {{"channel", "height"},
                   {"value", "raised"},
                   {"priority", i},
                   {"bounds", std::vector<double>{0, -9, -9, i + 0.5, 9, 9}}});
    }
    // Quadratic growth would pass max_graph_operations.
    const auto generator = compiled(graph);
    for (const int x : {0, 1, 2500, providers - 1}) {
        EXPECT_EQ(sdf_at(*generator, {x, 0, 0}), providers - x);
    }
}

std::shared_ptr<const Graph> mound() {
    return std::make_shared<const Graph>(
        must(parse_nodes(R"(
        "middle": {"type": "MakeVector", "x": "at"},
        "area": {"type": "MakeBoxFromRadius", "center": "middle", "radius": 10},
        "give": {"type": "RegisterToChannel", "channel": "height", "value": "tall", "bounds": "area"},
        "run": {"type": "CustomOutput", "value": "give"})",
                         R"("parameters": {"at": 0, "tall": 7})")));
}

TEST(Providers, ComeAndGoAndChangeNothingOutsideTheirBounds) {
    const auto plain = must(compile_nodes(read_height));
    const auto one = must(plain->with_provider("a", mound(), {{"at", 100}}));
    const auto two = must(one->with_provider("b", mound(), {{"at", 300}}));
    const auto taller = must(two->with_parameters({{"a/tall", 9}}));
    const auto fewer = must(taller->with_provider("a", nullptr));
    EXPECT_EQ(sdf_at(*two, {100, 0, 0}), 7);
    EXPECT_EQ(sdf_at(*taller, {100, 0, 0}), 9);
    EXPECT_EQ(sdf_at(*fewer, {100, 0, 0}), -1);
    EXPECT_EQ(sdf_at(*fewer, {300, 0, 0}), 7);

    const auto differ_around = [](const auto& a, const auto& b, double x) {
        const std::optional<std::vector<Box>> boxes = a->difference_from(*b);
        ASSERT_TRUE(boxes && !boxes->empty());
        for (const Box& box : *boxes) {
            EXPECT_EQ(box, (Box{{x - 10, -10, -10}, {x + 10, 10, 10}}));
        }
    };
    differ_around(plain, one, 100);
    differ_around(one, two, 300);
    differ_around(two, taller, 100);
    differ_around(taller, fewer, 100);
    EXPECT_EQ(two->difference_from(*must(two->with_parameters({}))), std::vector<Box>());
    EXPECT_FALSE(plain->difference_from(*compiled(formula_graph("y"))));
}

NODE_TEST(Execution, RunsUnconnectedOnlyInTheTopGraph, "Execute", "MergeExecs") {
    const std::string functions = R"("functions": {"f": {"nodes": {
        "stray": {"type": "RegisterToChannel", "channel": "height", "value": 1, "priority": 9},
        "give": {"type": "RegisterToChannel", "channel": "height", "value": 2},
        "solid": {"type": "GenerateCollision"},
        "both": {"type": "MergeExecs", "a": "give", "b": "solid"},
        "run": {"type": "CustomOutput", "value": "both"}}}})";
    const auto generator =
        must(compile_nodes(read_height + R"(, "call": {"type": "Function", "function": "f"},
        "go": {"type": "Execute", "execution": "call.run"})",
                           functions));
    EXPECT_EQ(sdf_at(*generator, Vec3(0)), 2);
    EXPECT_TRUE(generator->orders().collision);
    EXPECT_FALSE(must(compile_nodes(read_height, functions))->orders().collision);
}

NODE_TEST(Execution, DescribesAWholeWorld, "GenerateMarchingCubeSurface", "GenerateCollision",
          "WriteVolumeTexture", "MakeScreenSizeChunkSpawner", "MakeInvokerChunkSpawner", "GetLOD",
          "SetSurfaceMaterial", "SetSurfaceAttribute") {
    const auto generator = must(compile_nodes(R"(
        "ground": {"type": "MakeHeightSurface", "height": 3},
        "painted": {"type": "SetSurfaceMaterial", "surface": "ground", "material": 9},
        "lod": {"type": "GetLOD"},
        "marked": {"type": "SetSurfaceAttribute", "surface": "painted", "name": "detail", "value": "lod"},
        "far": {"type": "MakeScreenSizeChunkSpawner", "screen_size": 0.25, "max_lod": 7},
        "near": {"type": "MakeInvokerChunkSpawner", "distance": 90, "lod": 1},
        "terrain": {"type": "GenerateMarchingCubeSurface", "surface": "marked", "spawner": "far"},
        "solid": {"type": "GenerateCollision", "spawner": "near"},
        "fog": {"type": "WriteVolumeTexture", "value": "z", "bounds": [0, 0, 0, 8, 8, 8], "size_x": 2, "size_y": 1, "size_z": 2})"));
    const Vec3 point{0, 1, 0};
    const VoxelBuffer voxel = sample(*generator, {&point, 1});
    EXPECT_EQ(voxel.sdf[0], -2);
    EXPECT_EQ(voxel.materials[0], MaterialBlend::only(9));
    EXPECT_EQ(generator->sample_attributes({&point, 1}, 3), std::vector{3.0F});
    EXPECT_EQ(generator->orders().surface, (ChunkSpawner{32, true, 7, 256}));
    EXPECT_EQ(generator->orders().collision, (ChunkSpawner{32, false, 1, 90}));
    EXPECT_EQ(must(generator->volume_texture("fog")).values, (std::vector<float>{2, 2, 6, 6}));
}

TEST(QueryData, ThatNobodyProvidesNamesTheNodeToAdd) {
    const auto error_of = [](const std::string& node) {
        return compile_nodes(R"("out": {"type": "OutputSDF", "sdf": "n"}, "n": )" + node);
    };
    EXPECT_TRUE(
        fails_with(error_of(R"({"type": "IsInBox", "box": "b"}, "b": {"type": "GetChunkBounds"})"),
                   {"\"b\"", "MakeChunkedPoints"}));
    EXPECT_TRUE(fails_with(error_of(R"({"type": "GetPreviousOutput"})"), {"\"n\"", "Repeat"}));
    EXPECT_TRUE(fails_with(error_of(R"({"type": "GetPointSeed"})"), {"\"n\"", "DensityFilter"}));
    EXPECT_TRUE(fails_with(error_of(R"({"type": "QueryTile"})"), {"\"n\"", "passes"}));
}

TEST(Lods, MayChangeADistanceAndItsBounds) {
    const auto generator = must(compile_nodes(R"("out": {"type": "OutputSDF", "sdf": "d"},
        "d": {"type": "Expression", "expression": "y - 2 * lod"}, "lod": {"type": "GetLOD"})"));
    VoxelBuffer voxels;
    generator->generate({{0, 8, 0}, Vec3i(1), 3}, voxels);
    EXPECT_EQ(voxels.sdf[0], 2);
    const Box box{{0, 8, 0}, {9, 9, 9}};
    EXPECT_EQ(generator->sdf_bounds_up_to(box, 3), (Interval{2, 9}));
    EXPECT_EQ(generator->sdf_bounds(box), (Interval{8 - 2 * (max_view_lod_count - 1), 9}));
}

TEST(Lods, LeaveOutTheOctavesOfNoiseThatTheyCannotShow) {
    const auto noise = [](const std::string& pins) {
        return must(compile_nodes(R"("out": {"type": "OutputSDF", "sdf": "n"},
            "n": {"type": "Noise3D", "seed": 5, )" +
                                  pins + "}"));
    };
    const auto cut = noise(R"("period": 64, "octaves": 5, "lod_cutoff": 2)");
    for (int lod = 0; lod < 8; ++lod) {
        // The periods are 64 to 4, and each must span two cells.
        const int shown = std::clamp(6 - lod, 1, 5);
        const BlockRequest block{Vec3i(-256), Vec3i(9), lod};
        std::vector<float> sum(std::size_t{9} * 9 * 9);
        VoxelBuffer voxels;
        for (int octave = 0; octave < shown; ++octave) {
            Graph graph;
            graph.add("n", "Noise3D",
                      {{"period", 64 >> octave}, {"seed", 5 + octave}, {"fractal", "none"}});
            graph.add("out", "OutputSDF", {{"sdf", "n"}});
            compiled(graph)->generate(block, voxels);
            for (std::size_t i = 0; i < sum.size(); ++i) {
                sum[i] += voxels.sdf[i] * static_cast<float>(16 >> octave) / 31;
            }
        }
        cut->generate(block, voxels);
        for (const Vec3i& voxel : VoxelRange::of_size(block.size)) {
            const float value = voxels.sdf[voxels.index(voxel)];
            ASSERT_NEAR(value, sum[voxels.index(voxel)], 1e-5) << lod;
            const Box point{block.position(voxel), block.position(voxel)};
            ASSERT_TRUE(cut->sdf_bounds_up_to(point, lod + voxel.x % 2).contains(value));
        }
    }
    std::array<VoxelBuffer, 2> near;
    cut->generate({}, near[0]);
    noise(R"("period": 64, "octaves": 5)")->generate({}, near[1]);
    const auto first = near[0].sdf.array();
    const auto second = near[1].sdf.array();
    EXPECT_TRUE(std::equal(first.begin(), first.end(), second.begin(), second.end()));
}

TEST(CustomNodes, PassDataAndPruneByTheirBounds) {
    const auto nodes = must(make_custom_nodes(
        {{.name = "WithAge",
          .inputs = {{"value"}, {"age"}},
          .lower = [](NodeInputs& in) { return in.number_with("value", "age", in.number("age")); }},
         {.name = "GetAge", .lower = [](NodeInputs& in) { return in.datum("age", "WithAge"); }},
         {.name = "Wobble",
          .inputs = {{"x"}},
          .evaluate =
              [](const auto& in, std::span<float> out) {
                  std::transform(in[0], in[0] + out.size(), out.begin(),
                                 [](float x) { return std::sin(x); });
              },
          .bounds =
              [](const auto& /*in*/) {
                  return Interval{-1, 1};
              }}}));
    const auto compile = [&](const std::string& output) {
        return graph_from_json(
                   R"({"karst": 1, "nodes": {"age": {"type": "GetAge"}, "wobble": {"type": "Wobble", "x": "age"},
            "aged": {"type": "WithAge", "value": "wobble", "age": "z"}, "out": {"type": "OutputSDF", "sdf": ")" +
                       output + "\"}}}",
                   "g", nodes)
            .and_then([](Graph graph) { return GraphGenerator::create(std::move(graph)); });
    };
    const auto generator = must(compile("aged"));
    EXPECT_FLOAT_EQ(sdf_at(*generator, {0, 0, 2}), std::sin(2.0F));
    EXPECT_EQ(generator->sdf_bounds({Vec3d(0), Vec3d(99)}), (Interval{-1, 1}));
    EXPECT_TRUE(fails_with(compile("wobble"), {"\"age\"", "WithAge"}));
    EXPECT_TRUE(fails_with(
        make_custom_nodes({{.name = "Add", .lower = [](NodeInputs&) { return graph::Scalar(); }}}),
        {"Add"}));
}

}  // namespace
}  // namespace karst::test
