// What a host gives a graph: parameters of every type, the world's seed, and nodes of its own.
#include "generators/node_tests.hpp"
#include "karst/graph/custom_node.hpp"
#include "karst/scatter/scatter.hpp"

namespace karst::test {
namespace {

const std::string typed_nodes = R"(
    "along": {"type": "DotProduct", "a": "wind", "b": "position"},
    "parts": {"type": "BreakColor", "color": "tint"},
    "bent": {"type": "Curve", "x": "x", "curve": {"parameter": "ramp"}},
    "pixel": {"type": "Image", "image": {"parameter": "map"}},
    "own": {"type": "Function", "function": "f", "shape": [[0, 5], [1, 5]]},
    "passed": {"type": "Function", "function": "f", "shape": {"parameter": "ramp"}},
    "usual": {"type": "Function", "function": "f"},
    "sum": {"type": "Expression", "expression": "along + parts.g + bent + pixel + own + passed + usual"})";

const std::string typed_parameters = R"(
    "parameters": {
        "wind": [1, 0, 0],
        "tint": {"type": "color", "value": [0, 20, 0, 1], "description": "Green"},
        "ramp": {"type": "curve", "value": [[0, 0], [1, 100]]},
        "map": {"type": "image", "value": {"width": 1, "height": 1, "pixels": [4000]}}},
    "functions": {"f": {
        "parameters": {"shape": {"type": "curve", "value": [[0, 30000], [1, 30000]]}},
        "nodes": {"c": {"type": "Curve", "x": "x", "curve": {"parameter": "shape"}},
                  "o": {"type": "CustomOutput", "value": "c"}}}})";

Argument level_curve(float height) {
    return std::make_shared<const Curve>(must(Curve::create({{0, height}})));
}

TEST(TypedParameters, ReachTheirPinsAndCanBeSet) {
    const auto generator = number_of("sum", typed_nodes, typed_parameters);
    const auto value_of = [](const Result<GraphGenerator::Pointer>& one) {
        return sdf_at(**one, {1, 2, 0});
    };
    constexpr float usual = 1 + 20 + 100 + 4000 + 5 + 100 + 30000;
    EXPECT_EQ(value_of(generator), usual);
    EXPECT_EQ(value_of(must(generator->with_parameter("WIND", Vec3d(0, 4, 0)))), usual + 7);
    EXPECT_EQ(value_of(must(generator->with_parameter("tint", std::vector{0.0, 23.0, 0.0, 1.0}))),
              usual + 3);
    EXPECT_EQ(value_of(must(generator->with_parameter("ramp", level_curve(101)))), usual + 2);
    EXPECT_EQ(value_of(must(generator->with_parameter("own/shape", level_curve(6)))), usual + 1);
    EXPECT_EQ(value_of(must(generator->with_parameter("usual/shape", level_curve(0)))),
              usual - 30000);
    const auto image = std::make_shared<const Image>(must(Image::create(1, 1, {4009})));
    EXPECT_EQ(value_of(must(generator->with_parameter("map", image))), usual + 9);

    const std::string json = must(graph_to_json(generator->graph()));
    EXPECT_EQ(value_of(compiled(must(graph_from_json(json)))), usual);
    EXPECT_EQ(must(graph_to_json(must(graph_from_json(json)))), json);
}

TEST(TypedParameters, MayBeMeshesAndTables) {
    Graph graph;
    graph.parameters = {
        {.name = "rock", .type = PinType::mesh, .argument = baked_tetrahedron()},
        {.name = "places", .type = PinType::table, .argument = Argument::table(3, {50, 0, 0})}};
    graph.add("shape", "CreateVoxelizedMeshSurface", {{"mesh", "rock"}});
    graph.add("list", "ListPoints", {{"rows", "places"}});
    graph.add("rocks", "StampSurface", {{"surface", 99}, {"points", "list"}, {"stamp", "shape"}});
    graph.add("terrain", "GenerateMarchingCubeSurface", {{"surface", "rocks"}});
    const auto generator = compiled(must(graph_from_json(must(graph_to_json(graph)))));
    EXPECT_EQ(sdf_at(*generator, {52, 2, 2}), baked_tetrahedron()->distance({2, 2, 2}));
    const auto moved = must(generator->with_parameter("places", Argument::table(3, {0, 0, 0})));
    EXPECT_EQ(sdf_at(*moved, {52, 2, 2}), 99);
    EXPECT_LT(sdf_at(*moved, {2, 2, 2}), 0);
}

TEST(TypedParameters, RefuseWhatDoesNotSuitThem) {
    const auto generator = number_of("sum", typed_nodes, typed_parameters);
    EXPECT_TRUE(
        fails_with(generator->with_parameter("ramp", Vec3d(1)), {"\"ramp\"", "type mismatch"}));
    EXPECT_TRUE(fails_with(generator->with_parameter("rump", Vec3d(1)), {"\"rump\"", "\"ramp\""}));
    EXPECT_TRUE(fails_with(generator->with_parameters({{"map", 3}}), {"\"map\"", "image"}));
    EXPECT_TRUE(fails_with(
        parse_nodes(R"("n": {"type": "Image", "image": {"parameter": "ramp"}})", typed_parameters),
        {"\"n\"", "image", "curve"}));
    EXPECT_TRUE(fails_with(parse_nodes(R"("n": {"type": "Abs", "x": "ramp"})", typed_parameters),
                           {"\"n\"", "curve"}));
    EXPECT_TRUE(fails_with(parse_nodes("", R"("parameters": {"p": {"type": "surface"}})"),
                           {"\"p\"", "cannot be"}));
    EXPECT_TRUE(fails_with(parse_nodes("", R"("parameters": {"p": {"value": [1, 2], "min": 0}})"),
                           {"\"p\"", "only a number"}));
}

TEST(WorldSeed, ChangesEveryNoiseOfAGraphThatAsksForIt) {
    const std::vector<Vec3> points = Dice(1).points(200, 300);
    int checked = 0;
    for (const NodeInfo* const kind : node_library()) {
        if (kind->group != "Noise" && kind->group != "Erosion and rivers" &&
            kind->name != "HashPosition") {
            continue;
        }
        Graph function;
        std::vector<NodeInput> inputs;
        if (kind->group == "Erosion and rivers") {
            inputs = {
                {"height", function.add("slope", "Expression", {{"expression", "900 + x / 3"}})}};
        } else if (kind->name.starts_with("Spots")) {
            inputs = {{"spot_radius", 14}};
        }
        function.add("o", "CustomOutput",
                     {{"value", function.add("n", std::string(kind->name), inputs)}});
        const auto bits = [&](bool asks, int seed) {
            Graph graph{.uses_world_seed = asks};
            graph.add("call", "Function", {{"function", std::make_shared<const Graph>(function)}});
            graph.add("out", "OutputSDF", {{"sdf", "call"}});
            graph = must(graph_from_json(must(graph_to_json(graph))));
            std::vector<Vec3> spread = points;
            for (Vec3& point : spread) {
                point *= kind->name == "Rivers" ? 6.0F : 1.0F;
            }
            return sdf_bits(
                sample(*must(GraphGenerator::create(graph, {}, {}, {.seed = seed})), spread));
        };
        EXPECT_EQ(bits(false, 5), bits(false, 0)) << kind->name;
        EXPECT_EQ(bits(true, 0), bits(false, 0)) << kind->name;
        EXPECT_NE(bits(true, 5), bits(true, 0)) << kind->name;
        EXPECT_NE(bits(true, 5), bits(true, 6)) << kind->name;
        ++checked;
    }
    EXPECT_GE(checked, 17);
}

/// Its outputs are the sum of its five numbers, and the last of them.
CustomNode adding_node(std::string name) {
    return {.name = std::move(name),
            .inputs = {{"v", PinType::vector, "position"},
                       {"a", PinType::number, 10},
                       {"b", PinType::number, "x"}},
            .outputs = {"sum", "last"}};
}

TEST(CustomNodes, MayHaveAnyNumberOfInputsAndOutputs) {
    CustomNode called = adding_node("Called");
    called.evaluate_all = [](std::span<const float* const> in, std::span<float* const> out,
                             std::size_t size) {
        for (std::size_t i = 0; i < size; ++i) {
            out[0][i] = in[0][i] + in[1][i] + in[2][i] + in[3][i] + in[4][i];
            out[1][i] = in[4][i];
        }
    };
    called.bounds_all = [](std::span<const Interval> in, std::span<Interval> out) {
        out[0] = {0, 0};
        for (const Interval& range : in) {
            out[0] = {out[0].min + range.min, out[0].max + range.max};
        }
        out[1] = in[4];
    };
    CustomNode lowered = adding_node("Lowered");
    lowered.lower_all = [](NodeInputs& in) {
        const auto v = in.vector("v");
        return std::vector{v[0] + v[1] + v[2] + in.number("a") + in.number("b"), in.number("b")};
    };
    const auto custom = must(make_custom_nodes({called, lowered}));
    for (const std::string type : {"Called", "Lowered"}) {
        for (const Precision precision : {Precision::floats, Precision::doubles}) {
            Graph graph{.custom_nodes = custom, .precision = precision};
            graph.add("n", type);
            graph.add("f", "Expression", {{"expression", "n.sum + 100 * n.last"}});
            graph.add("out", "OutputSDF", {{"sdf", "f"}});
            const auto generator = compiled(graph);
            EXPECT_EQ(sdf_at(*generator, {1, 2, 3}), 117) << type;
            EXPECT_EQ(generator->sdf_bounds({{0, 0, 0}, {1, 2, 3}}), (Interval{10, 117})) << type;
            VoxelBuffer voxels;
            generator->generate({.origin = {0, 0, 0}, .size = {2, 3, 4}}, voxels);
            EXPECT_EQ(voxels.sdf[voxels.index({1, 2, 3})], 117) << type;
        }
    }

    lowered.outputs = {"sum", "SUM"};
    EXPECT_TRUE(fails_with(make_custom_nodes({lowered}), {"\"Lowered\"", "\"SUM\""}));
    lowered.outputs = {"a", "b", "c"};
    Graph graph{.custom_nodes = must(make_custom_nodes({lowered}))};
    graph.add("out", "OutputSDF", {{"sdf", graph.add("n", "Lowered")}});
    EXPECT_TRUE(fails_with(GraphGenerator::create(graph), {"\"n\"", "gives 2 values"}));
}

}  // namespace
}  // namespace karst::test
