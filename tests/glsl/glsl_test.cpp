#include "karst/glsl/glsl.hpp"

#include "karst/graph/custom_node.hpp"
#include "support/graphs.hpp"

namespace karst::test {
namespace {

Graph with_mesh_surface() {
    Graph graph;
    graph.add("rock", "CreateVoxelizedMeshSurface", {{"mesh", baked_tetrahedron()}});
    graph.add("far", "GetSurfaceDistance", {{"surface", "rock"}});
    return graph;
}

TEST(Glsl, AParameterIsAUniformUnlessItFeedsAConstant) {
    const Graph graph = must(parse_nodes(
        R"("n": {"type": "Noise2D", "period": "size"},
           "f": {"type": "Expression", "expression": "y - height * n"},
           "out": {"type": "OutputSDF", "sdf": "f"})",
        R"("parameters": {"size": {"value": 50}, "height": {"value": 7}})"));
    const GlslGraph shader = must(graph_to_glsl(graph, {.parameters = {{"HEIGHT", 9}}}));
    ASSERT_EQ(shader.uniforms.size(), 2U);
    EXPECT_EQ(shader.uniforms[0].name, "karst_graph_lod");
    EXPECT_EQ(shader.uniforms[1].name, "karst_graph_parameter_height");
    EXPECT_EQ(shader.uniforms[1].parameter, "height");
    EXPECT_EQ(shader.uniforms[1].value, 9);
    ASSERT_EQ(shader.baked.size(), 1U);
    EXPECT_EQ(shader.baked[0].parameter, "size");
    EXPECT_TRUE(mentions(shader.baked[0].reason, {"\"n\"", "\"period\""}));
    EXPECT_TRUE(shader.table.empty());
    EXPECT_TRUE(fails_with(graph_to_glsl(graph, {.parameters = {{"hight", 9}}}), {"height"}));
}

TEST(Glsl, ANodeThatAShaderCannotRunIsNamedWithItsCall) {
    Graph inner = with_mesh_surface();
    inner.add("out", "OutputSDF", {{"sdf", "far"}});
    Graph graph{.name = "world.json"};
    graph.add("call", "Function", {{"function", std::make_shared<const Graph>(inner)}});
    graph.add("out", "OutputSDF", {{"sdf", "call"}});
    EXPECT_TRUE(fails_with(
        graph_to_glsl(graph),
        {"world.json", "\"call\"", "\"rock\" (CreateVoxelizedMeshSurface)", "cannot run"}));
}

TEST(Glsl, AHostsCallbackIsRefusedByName) {
    CustomNode twice{.name = "Twice", .inputs = {{"x", PinType::number, 0}}};
    twice.evaluate = [](const auto& inputs, std::span<float> out) {
        std::transform(inputs[0], inputs[0] + out.size(), out.begin(),
                       [](float x) { return 2 * x; });
    };
    Graph graph{.custom_nodes = must(make_custom_nodes({twice}))};
    graph.add("out", "OutputSDF", {{"sdf", graph.add("mine", "Twice", {{"x", "y"}})}});
    EXPECT_TRUE(fails_with(graph_to_glsl(graph), {"\"mine\" (Twice)", "cannot run"}));
}

TEST(Glsl, ErosionIsRefusedByName) {
    const Graph graph = must(parse_nodes(R"("n": {"type": "Noise2D"},
        "worn": {"type": "Erode", "height": "n"}, "out": {"type": "OutputSDF", "sdf": "worn.height"})"));
    EXPECT_TRUE(fails_with(graph_to_glsl(graph), {"\"worn\" (Erode)", "cannot run"}));
}

TEST(Glsl, WhatOnlyOtherOutputsNeedDoesNotStopTheDistance) {
    Graph graph = with_mesh_surface();
    graph.add("out", "OutputSDF");
    graph.add("moss", "OutputWeight", {{"weight", "far"}, {"layer", 3}});
    EXPECT_TRUE(fails_with(graph_to_glsl(graph), {"\"rock\""}));
    EXPECT_EQ(must(graph_to_glsl(graph, {.is_distance_only = true})).outputs,
              std::vector<std::string>{"sdf"});
}

TEST(Glsl, AParameterThatRulesOutSuchANodeIsBaked) {
    Graph graph = with_mesh_surface();
    graph.parameters = {{"has_rock", 0}};
    graph.add("pick", "Branch", {{"condition", "has_rock"}, {"if_true", "far"}, {"if_false", "y"}});
    graph.add("out", "OutputSDF", {{"sdf", "pick"}});
    const GlslGraph shader = must(graph_to_glsl(graph));
    ASSERT_EQ(shader.baked.size(), 1U);
    EXPECT_TRUE(mentions(shader.baked[0].reason, {"\"rock\""}));
    EXPECT_TRUE(fails_with(graph_to_glsl(graph, {.parameters = {{"has_rock", 1}}}), {"\"rock\""}));
}

TEST(Glsl, DoublePrecisionIsRefusedAlsoInAFunction) {
    Graph inner = formula_graph("y");
    inner.precision = Precision::doubles;
    EXPECT_TRUE(fails_with(graph_to_glsl(inner), {"double precision"}));
    Graph graph;
    graph.add("call", "Function", {{"function", std::make_shared<const Graph>(inner)}});
    graph.add("out", "OutputSDF", {{"sdf", "call"}});
    EXPECT_TRUE(fails_with(graph_to_glsl(graph), {"a function", "double precision"}));
}

TEST(Glsl, APrefixMustBeANameAndReplacesTheDefaultEverywhere) {
    for (const char* const prefix : {"", "9a", "a b", "a__b", "a_", "gl", "gl_x", "é"}) {
        EXPECT_TRUE(fails_with(graph_to_glsl(formula_graph("y"), {.prefix = prefix}), {"prefix"}));
    }
    const GlslGraph shader = must(graph_to_glsl(formula_graph("y"), {.prefix = "hills"}));
    EXPECT_EQ((shader.function + shader.compute_shader).find("karst_"), std::string::npos);
    EXPECT_EQ(shader.uniforms[0].name, "hills_lod");
}

}  // namespace
}  // namespace karst::test
