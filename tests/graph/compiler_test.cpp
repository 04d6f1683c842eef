// Functions, parameters, the tape's optimisations, and the limits.
#include "graph/src/compile/compiler.hpp"

#include <gtest/gtest.h>

#include "support/graphs.hpp"

namespace karst::test {
namespace {

using GraphPointer = std::shared_ptr<const Graph>;

const std::string ramp = R"(
    "parameters": {"lift": {"value": 1, "min": 0, "max": 50}},
    "functions": {"ramp": {
        "parameters": {"slope": 2},
        "nodes": {
            "base": {"type": "CustomInput", "default": 100},
            "line": {"type": "Expression", "expression": "base + slope * x"},
            "height": {"type": "CustomOutput", "value": "line"},
            "depth": {"type": "CustomOutput", "value": "z"}}}})";

GraphGenerator::Pointer call_ramp(const std::string& inputs, const std::string& output = "call") {
    return must(compile_nodes(R"("out": {"type": "OutputSDF", "sdf": ")" + output +
                                  R"("}, "call": {"type": "Function", "function": "ramp", )" +
                                  inputs + '}',
                              ramp));
}

graph::Program program_of(const Graph& source, const EvaluationOptions& options = {}) {
    return must(graph::compile(source, {{}, options})).program;
}

/// A function that calls `inner` `count` times, at different places, and sums the results.
GraphPointer calling(const GraphPointer& inner, int count) {
    Graph outer;
    std::string sum = "x";
    for (int i = 0; i < count; ++i) {
        const std::string id = std::to_string(i);
        outer.add("moved" + id, "Add", {{"a", sum}, {"b", i + 1}});
        sum = outer.add("call" + id, "Function", {{"function", inner}, {"x", "moved" + id}});
    }
    outer.add("out", "OutputSDF", {{"sdf", sum}});
    return std::make_shared<const Graph>(std::move(outer));
}

TEST(Functions, TakeInputsParametersAndAPositionByName) {
    const Vec3 at{3, 5, 7};
    EXPECT_EQ(sdf_at(*call_ramp(""), at), 106);
    EXPECT_EQ(sdf_at(*call_ramp(R"("base": "y", "slope": "lift")"), at), 8);
    EXPECT_EQ(sdf_at(*call_ramp("", "call.depth"), at), 7);
    // The function runs at the moved position, while its argument is read where the caller is.
    EXPECT_EQ(sdf_at(*call_ramp(R"("x": "z", "base": "x")"), at), 17);
}

TEST(Functions, PassAChangedQueryOnToTheirInputs) {
    const auto generator = must(compile_nodes(R"(
        "square": {"type": "Multiply", "a": "x", "b": "x"},
        "slope": {"type": "Function", "field": "square", "function": {"nodes": {
            "field": {"type": "CustomInput"},
            "east": {"type": "Add", "a": "x", "b": 1},
            "there": {"type": "MakeVector", "x": "east"},
            "ahead": {"type": "QueryWithPosition", "value": "field", "position": "there"},
            "rise": {"type": "Subtract", "a": "ahead", "b": "field"},
            "result": {"type": "CustomOutput", "value": "rise"}}}},
        "out": {"type": "OutputSDF", "sdf": "slope"})"));
    EXPECT_EQ(sdf_at(*generator, {10, 0, 0}), 21);
}

TEST(Functions, ThatContainThemselvesShowTheChain) {
    EXPECT_TRUE(fails_with(parse_nodes("", R"("functions": {
        "a": {"nodes": {"n": {"type": "Function", "function": "b"}}},
        "b": {"nodes": {"n": {"type": "Function", "function": "a"}}}})"),
                           {"contains itself", R"("a" -> "b" -> "a")"}));
    const auto self = std::make_shared<Graph>(Graph{"self"});
    self->add("n", "Function", {{"function", GraphPointer(self)}});
    EXPECT_TRUE(fails_with(check_graph(*self), {R"("self" -> "self")"}));
    self->nodes.clear();
}

TEST(Functions, NameTheCallOfAFaultyNode) {
    EXPECT_TRUE(fails_with(compile_nodes(R"("out": {"type": "OutputSDF", "sdf": "call"},
                                            "call": {"type": "Function", "function": "f"})",
                                         R"("functions": {"f": {"nodes": {"c": {"type": "Curve"},
                                            "o": {"type": "OutputSDF", "sdf": "c"}}}})"),
                           {R"(test.json: node "call" (Function): f: node "c" (Curve))"}));
}

TEST(Parameters, ChangeByNameAndKeepEarlierChanges) {
    const auto first = call_ramp(R"("base": "lift")");
    const auto second = must(first->with_parameters({{"Lift", 10}}));
    const auto third = must(second->with_parameters({{"call/slope", 3}}));
    EXPECT_EQ(sdf_at(*first, {1, 0, 0}), 3);
    EXPECT_EQ(sdf_at(*third, {1, 0, 0}), 13);
    EXPECT_EQ(sdf_at(*must(third->with_parameters({{"lift", 20}})), {1, 0, 0}), 23);
    EXPECT_TRUE(fails_with(first->with_parameters({{"lft", 1}}), {"test.json", "mean \"lift\""}));
    EXPECT_TRUE(fails_with(first->with_parameters({{"lift", 51}}), {"0 to 50"}));
    EXPECT_TRUE(fails_with(first->with_parameters({{"lift", std::nan("")}}), {"finite"}));
    EXPECT_TRUE(fails_with(first->with_parameters({{"out/slope", 1}}), {"not a Function"}));
}

TEST(Parameters, ReachTheSettingsOfNoise) {
    const auto noise = [](const std::string& seed) {
        return must(compile_nodes(R"("out": {"type": "OutputSDF", "sdf": "n"},
                                     "n": {"type": "Noise3D", "seed": )" +
                                      seed + '}',
                                  R"("parameters": {"seed": 1})"));
    };
    const Vec3 at{3, 4, 5};
    const auto reseeded = must(noise("\"seed\"")->with_parameters({{"seed", 123456789}}));
    EXPECT_EQ(sdf_at(*reseeded, at), sdf_at(*noise("123456789"), at));
    EXPECT_NE(sdf_at(*reseeded, at), sdf_at(*noise("123456790"), at));
}

TEST(Tape, IsFoldedDeduplicatedAndStripped) {
    Graph source = formula_graph("(x + y) * sin(2 * 3) + (y + x) * 1 + 0");
    source.add("spare", "Noise3D");
    // One sum, one product, another sum, and the output's own step.
    EXPECT_EQ(program_of(source).steps().size(), 4U);
}

TEST(Tape, SharesEqualNoiseBetweenAFunctionAndItsCaller) {
    const Graph source = must(parse_nodes(R"(
        "a": {"type": "Noise2D", "period": 4},
        "b": {"type": "Function", "function": {"nodes": {
            "n": {"type": "FastNoise2D", "frequency": 0.25}, "o": {"type": "OutputSDF", "sdf": "n"}}}},
        "sum": {"type": "Add", "a": "a", "b": "b"}, "out": {"type": "OutputSDF", "sdf": "sum"})"));
    EXPECT_EQ(program_of(source).steps().size(), 3U);
}

TEST(Limits, AllowALongChainInAFewBuffers) {
    constexpr int length = 49'999;
    Graph chain;
    std::string sum = "y";
    for (int i = 0; i < length; ++i) {
        const std::string term =
            chain.add("t" + std::to_string(i), "Min", {{"a", "x"}, {"b", i + 1}});
        sum = chain.add("s" + std::to_string(i), "Add", {{"a", term}, {"b", sum}});
    }
    chain.add("out", "OutputSDF", {{"sdf", sum}});
    EXPECT_LE(program_of(chain).tape().buffer_count, 7U);

    VoxelBuffer voxels;
    compiled(must(graph_from_json(must(graph_to_json(chain)))))
        ->generate({{1, 0, 0}, Vec3i(4)}, voxels);
    EXPECT_EQ(voxels.sdf[voxels.index({0, 3, 0})], length + 3);

    chain.nodes.resize(max_graph_nodes + 1);
    EXPECT_TRUE(fails_with(check_graph(chain), {"100001 nodes", "100000"}));
}

TEST(Limits, GiveEachValueABufferWhenReuseIsOff) {
    const Graph source = formula_graph("sin(sin(sin(sin(sin(sin(x))))))");
    EXPECT_EQ(program_of(source).tape().buffer_count, graph::input_count + 2);
    EXPECT_EQ(program_of(source, {.buffer_reuse = false}).tape().buffer_count,
              graph::input_count + 7);
}

TEST(Limits, StopNestingAt256) {
    GraphPointer nest = std::make_shared<const Graph>(formula_graph("x"));
    for (std::size_t depth = 0; depth < max_graph_nesting; ++depth) {
        nest = calling(nest, 1);
    }
    EXPECT_EQ(sdf_at(*compiled(must(graph_from_json(must(graph_to_json(*nest))))), {0, 0, 0}), 256);
    const Result<> deeper = check_graph(*calling(nest, 1));
    EXPECT_TRUE(fails_with(deeper, {"256 deep"}));
    EXPECT_LT(deeper.error().message.size(), 1000U);
}

TEST(Limits, RefuseAnExplosionOfCalls) {
    GraphPointer bomb = std::make_shared<const Graph>(formula_graph("sin(x)"));
    for (int depth = 0; depth < 100; ++depth) {
        bomb = calling(bomb, 2);
    }
    EXPECT_TRUE(fails_with(check_graph(*bomb), {"1000000 operations"}));

    std::string formula = "x";
    for (int i = 0; i < 600; ++i) {
        formula += "+sin(x+" + std::to_string(i) + ')';
    }
    const GraphPointer wide = calling(std::make_shared<const Graph>(formula_graph(formula)), 600);
    EXPECT_TRUE(fails_with(GraphGenerator::create(*wide), {"1000000 operations"}));
}

}  // namespace
}  // namespace karst::test
