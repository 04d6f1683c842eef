#include "editor/drafts.hpp"

namespace karst::test {
namespace {

std::string message_at(const Desk& desk, const PinName& place) {
    for (const Problem& problem : desk.draft->outline().problems) {
        if (problem.node == place.node && problem.pin == place.pin) {
            return problem.message;
        }
    }
    return "";
}

TEST(Problems, AllAreFoundAtOnceWithTheirNodesAndPins) {
    const Desk desk(graph_with(R"(
        "typo": {"type": "Nosie2D"},
        "dangling": {"type": "Add", "A": "nothing", "b": "typo.left"},
        "noise": {"type": "Noise2D", "x": "dangling", "period": -5, "fractal": "fmb", "colour": 1},
        "curve": {"type": "Curve", "curve": [[0, 0], [1]], "x": "noise"},
        "formula": {"type": "Expression", "expression": "1 +"},
        "open": {"type": "Expression", "expression": "curve + formula + missing + loop"},
        "loop": {"type": "Abs", "x": "back"},
        "back": {"type": "Abs", "x": "loop"},
        "ball": {"type": "MakeSphereSurface"},
        "image": {"type": "Image", "image": "none.png", "x": "ball"},
        "sum": {"type": "Add", "a": "open", "b": "image"},
        "out": {"type": "OutputSDF", "sdf": "sum"})",
                               R"("parameters": {"p": {"value": 3, "max": 1}}, "nodse": 1)"));
    EXPECT_EQ(desk.places(),
              (Texts{".", "curve.curve", "dangling.a", "formula.expression", "image.image",
                     "image.x", "loop.x", "noise.colour", "noise.fractal", "noise.period",
                     "open.missing", "p.", "typo."}));
    EXPECT_TRUE(mentions(message_at(desk, {"typo", ""}), {"Noise2D"}));
    EXPECT_TRUE(mentions(message_at(desk, {"noise", "period"}), {"-5", "above 0"}));
    EXPECT_TRUE(mentions(message_at(desk, {"loop", "x"}), {"cycle"}));
    EXPECT_TRUE(mentions(message_at(desk, {"image", "x"}), {"GetSurfaceDistance"}));
    EXPECT_EQ(desk.draft->world(), nullptr);

    // All of it can still be drawn.
    EXPECT_EQ(desk.graph().nodes.size(), 12U);
    EXPECT_EQ(desk.input({"dangling", "b"}).link, (PinName{"typo", "left"}));
    EXPECT_EQ(desk.input({"image", "x"}).link, (PinName{"ball", "out"}));
    EXPECT_TRUE(desk.input({"noise", "colour"}).is_unknown);
}

TEST(Problems, WhatOnlyFollowsFromAFaultIsNotReported) {
    const Desk desk(graph_with(R"(
        "typo": {"type": "Nosie2D"},
        "noise": {"type": "Noise2D", "period": "typo"},
        "filter": {"type": "FilterPoints", "points": "typo", "keep": "noise"},
        "render": {"type": "RenderMesh", "points": "filter"},
        "out": {"type": "OutputSDF", "sdf": "noise"})"));
    EXPECT_EQ(desk.places(), Texts{"typo."});
    EXPECT_EQ(desk.places(Problem::Severity::warning), Texts{});
}

TEST(Problems, AnUnfinishedNodeThatFeedsNothingIsOnlyAWarning) {
    Desk desk(graph_with(
        R"("image": {"type": "Image"}, "seed": {"type": "GetPointSeed"}, "out": {"type": "OutputSDF"})"));
    EXPECT_EQ(desk.places(Problem::Severity::warning), Texts{"image.image"});
    EXPECT_NE(desk.draft->world(), nullptr);
    must(desk.apply(LinkPins{{"image"}, {"out", "sdf"}}));
    EXPECT_EQ(desk.places(), Texts{"image.image"});
}

TEST(Problems, OneInsideAFunctionIsThatGraphsAndItsCallKeepsItsPins) {
    Desk desk;
    desk.folder.write(
        "f.json", graph_with(R"("in": {"type": "CustomInput"}, "bad": {"type": "Abs", "x": "oops"},
        "result": {"type": "CustomOutput", "value": "bad"})"));
    desk.open(desk.folder.write(
        "w.json", graph_with(R"("call": {"type": "Function", "function": "f.json", "in": 2},
        "out": {"type": "OutputSDF", "sdf": "call.result"})")));
    ASSERT_EQ(desk.places(), Texts{"bad.x"});
    EXPECT_EQ(desk.draft->outline().problems[0].graph, "f.json#");
    EXPECT_EQ(desk.node("call").function, "f.json#");
    EXPECT_FALSE(desk.input({"call", "in"}).is_unknown);
    EXPECT_EQ(desk.graph(1).path, "call/");
}

TEST(Problems, AFunctionThatCallsItselfIsOne) {
    const Desk desk(graph_with(
        R"("call": {"type": "Function", "function": "f"}, "out": {"type": "OutputSDF"})",
        R"("functions": {"f": {"nodes": {"again": {"type": "Function", "function": "f"}}}})"));
    EXPECT_EQ(desk.places(), Texts{"again.function"});
    EXPECT_TRUE(mentions(message_at(desk, {"again", "function"}), {"contains itself"}));
}

TEST(Problems, TheLastGoodWorldStaysAndADraftWithErrorsIsSavedAndOpenedAgain) {
    Desk desk;
    desk.open_example("hills.json");
    const auto good = desk.draft->world();
    must(desk.apply(SetInput{{"meadows", "period"}, "0"}));
    EXPECT_EQ(desk.places(), Texts{"meadows.period"});
    EXPECT_EQ(desk.draft->world(), good);

    must(desk.draft->save());
    EXPECT_TRUE(
        fails_with(set_up_world(must(load_world(desk.draft->path()))), {"\"period\" is 0"}));
    desk.open(desk.folder.path / "w.json");
    EXPECT_EQ(desk.places(), Texts{"meadows.period"});
}

TEST(Problems, AWorldStaysTheSameObjectUntilAVoxelMayChange) {
    Desk desk;
    desk.open_example("hills.json");
    const auto first = desk.draft->world();
    must(desk.apply(SetLayout{{{"bend", {5, 5}}}}));
    must(desk.apply(AddNode{"Noise3D"}));
    must(desk.apply(SetInput{{"noise3d", "period"}, "9"}));
    EXPECT_EQ(desk.draft->world(), first);
    must(desk.apply(SetParameter{{"peaks", 100}}));
    EXPECT_NE(desk.draft->world(), first);
}

TEST(Problems, ThoseThatOnlyLoadingFindsAreShownToo) {
    EXPECT_TRUE(mentions(message_at(Desk(graph_with("")), {"", ""}), {"add an OutputSDF"}));
    const Desk desk(graph_with(
        R"("p": {"type": "MakePoints"}, "all": {"type": "MakeChunkedPoints", "points": "p"},
        "trees": {"type": "RenderMesh", "points": "all", "mesh": "none.obj"})"));
    EXPECT_TRUE(mentions(message_at(desk, {"trees", ""}), {"none.obj"}));
    EXPECT_TRUE(mentions(message_at(Desk("{\"karst\": 1,\n nodes}"), {"", ""}), {"line 2"}));
}

TEST(Problems, NoExampleHasAny) {
    for (const auto& entry : std::filesystem::directory_iterator(example_worlds)) {
        if (entry.path().extension() == ".json") {
            const Draft draft = must(Draft::open(entry.path()));
            for (const Problem& problem : draft.outline().problems) {
                ADD_FAILURE() << entry.path() << ": " << problem.node << ": " << problem.message;
            }
            EXPECT_NE(draft.world(), nullptr);
            EXPECT_TRUE(draft.unsaved_files().empty());
        }
    }
}

}  // namespace
}  // namespace karst::test
