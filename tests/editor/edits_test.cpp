#include "editor/drafts.hpp"

namespace karst::test {
namespace {

const std::string small_graph = graph_with(R"(
    "hills": {"type": "Noise2D", "Period": 200},
    "ground": {"type": "Expression", "expression": "y - height * hills"},
    "ball": {"type": "MakeSphereSurface"},
    "out": {"type": "OutputSDF", "sdf": "GROUND"})",
                                           R"("parameters": {"height": 40})");

/// Of a graph that is typed out.
std::vector<float> typed_voxels(const std::string& nodes) {
    return voxels_of(TemporaryFolder().write("t.json", graph_with(nodes)));
}

TEST(Edits, AGraphBuiltFromNothingIsTheOneTypedByHand) {
    Desk desk(graph_with(""));
    must(desk.apply(AddNode{"OutputSDF"}));
    must(desk.apply(AddNode{.type = "SdfPlane", .to = PinName{"output_sdf", "sdf"}}));
    must(desk.apply(AddNode{.type = "Noise2D", .to = PinName{"sdf_plane", "height"}}));
    must(desk.apply(AddNode{
        .type = "Multiply", .from = PinName{"noise2d"}, .to = PinName{"sdf_plane", "height"}}));
    must(desk.apply(SetInput{{"multiply", "b"}, "30"}));
    EXPECT_EQ(
        desk.saved_voxels(),
        typed_voxels(
            R"("n": {"type": "Noise2D"}, "g": {"type": "Expression", "expression": "y - n * 30"},
        "o": {"type": "OutputSDF", "sdf": "g"})"));
}

TEST(Edits, AWrongLinkIsRefusedWithItsReasonAndChangesNothing) {
    Desk desk(small_graph);
    EXPECT_TRUE(fails_with(desk.apply(LinkPins{{"ball"}, {"out", "sdf"}}),
                           {"surface", "GetSurfaceDistance"}));
    EXPECT_TRUE(fails_with(desk.apply(LinkPins{{"ground"}, {"hills", "x"}}), {"feed itself"}));
    EXPECT_TRUE(
        fails_with(desk.apply(LinkPins{{"ground"}, {"hills", "period"}}), {"the same everywhere"}));
    EXPECT_TRUE(
        fails_with(desk.apply(LinkPins{{"ground"}, {"hills", "fractal"}}), {"type mismatch"}));
    EXPECT_TRUE(fails_with(desk.apply(LinkPins{{"grund"}, {"hills", "x"}}), {"grund", "ground"}));
    EXPECT_TRUE(fails_with(desk.apply(SetInput{{"hills", "x"}, "[1,"}), {"not valid JSON"}));
    EXPECT_FALSE(desk.draft->can_undo());
    EXPECT_EQ(desk.saved(), small_graph);
}

TEST(Edits, OutputsHaveTheTypesThatTheyTurnOutToHave) {
    const Desk desk(graph_with(
        R"("v": {"type": "GetPosition3D"}, "sum": {"type": "Add", "a": "v"}, "open": {"type": "Add"},
        "two": {"type": "Expression", "expression": "1 + 1"}, "out": {"type": "OutputSDF"})"));
    EXPECT_EQ(desk.node("sum").outputs.at(0).type, PinType::vector);
    EXPECT_EQ(desk.node("open").outputs.at(0).type, PinType::any);
    EXPECT_EQ(desk.node("two").outputs.at(0).type, PinType::constant);
}

TEST(Edits, RenamingTakesEveryKindOfLinkAlong) {
    Desk desk(small_graph);
    const std::vector<float> before = desk.saved_voxels();
    must(desk.apply(RenameNode{"hills", "rolling <hills>"}));
    must(desk.apply(RenameNode{"ground", "land"}));
    must(desk.apply(RenameNode{"height", "top"}));
    EXPECT_EQ(desk.saved_voxels(), before);
    for (const char* const bad : {"", "a.b", "y", "Land", "top"}) {
        EXPECT_TRUE(fails_with(desk.apply(RenameNode{"ball", bad}), {"choose another"})) << bad;
    }
}

TEST(Edits, RenamingAFunctionsPinsTakesItsCallsAlong) {
    Desk desk;
    desk.open_example("planet.json");
    const std::vector<float> before = desk.saved_voxels();
    for (const DraftNode& node : std::vector(desk.graph(1).nodes)) {
        must(desk.apply(RenameNode{node.name, node.name + "_new"}, 1));
    }
    EXPECT_EQ(desk.input({"sand", "value_new"}).link->node, "zone");
    EXPECT_EQ(desk.saved_voxels(), before);
}

TEST(Edits, RemovingLeavesNoLinkDanglingAndAParameterLeavesItsValue) {
    Desk desk(small_graph);
    const std::vector<float> before = desk.saved_voxels();
    must(desk.apply(RemoveNodes{{"height"}}));
    EXPECT_EQ(desk.saved_voxels(), before);
    must(desk.apply(RemoveNodes{{"hills"}}));
    EXPECT_EQ(desk.saved_voxels(), typed_voxels(R"("o": {"type": "OutputSDF", "sdf": "y"})"));
}

TEST(Edits, AFormulaDropsThePinsOfVariablesThatItLoses) {
    Desk desk(small_graph);
    must(desk.apply(AddNode{.type = "Expression", .from = PinName{"hills"}}));
    must(desk.apply(SetInput{{"expression", "expression"}, "\"a * (\""}));
    EXPECT_EQ(desk.input({"expression", "b"}).value, "0");
    must(desk.apply(SetInput{{"expression", "expression"}, "\"a * ground\""}));
    EXPECT_EQ(desk.places(), Texts{});
    EXPECT_EQ(desk.input({"expression", "a"}).link->node, "hills");
    EXPECT_EQ(desk.input({"expression", "ground"}).link->node, "ground");
}

TEST(Edits, ANodePutIntoAWireCanBeBypassedAgain) {
    Desk desk(small_graph);
    const std::vector<float> before = desk.saved_voxels();
    must(desk.apply(AddNode{"Abs"}));
    must(desk.apply(InsertNode{"abs", {"ground", "hills"}}));
    EXPECT_EQ(desk.saved_voxels(), typed_voxels(R"json("n": {"type": "Noise2D", "period": 200},
        "g": {"type": "Expression", "expression": "y - 40 * abs(n)"}, "o": {"type": "OutputSDF", "sdf": "g"})json"));
    must(desk.apply(SetBypassed{{"abs"}}));
    must(desk.apply(RenameNode{"abs", "folded"}));
    EXPECT_EQ(desk.saved_voxels(), before);
    EXPECT_TRUE(fails_with(desk.apply(SetBypassed{{"out"}}), {"cannot be bypassed"}));
}

TEST(Edits, AnExposedPinIsAParameterThatAGameCanSet) {
    Desk desk(small_graph);
    const std::vector<float> before = desk.saved_voxels();
    EXPECT_EQ(must(desk.apply(ExposeInput{{"hills", "period"}})).names, Texts{"period"});
    must(desk.apply(ExposeInput{{"hills", "octaves"}}));
    EXPECT_TRUE(desk.graph().parameters.at(2).is_whole);
    EXPECT_EQ(desk.saved_voxels(), before);
    EXPECT_TRUE(set_up_world(must(load_world(desk.draft->path())), {{"period", 900}}));
    EXPECT_TRUE(fails_with(desk.apply(ExposeInput{{"hills", "x"}}), {"not a plain number"}));
}

TEST(Edits, AGestureIsOneStepToUndo) {
    Desk desk(small_graph);
    for (const char* const period : {"10", "20", "30"}) {
        must(desk.draft->apply("w.json#", SetInput{{"hills", "period"}, period}, 7));
    }
    must(desk.draft->apply("w.json#", SetInput{{"hills", "period"}, "40"}, 8));
    must(desk.draft->undo());
    EXPECT_EQ(desk.input({"hills", "period"}).value, "30");
    must(desk.draft->undo());
    EXPECT_EQ(desk.input({"hills", "period"}).value, "200");
    EXPECT_FALSE(must(desk.draft->undo()));
    EXPECT_TRUE(desk.draft->unsaved_files().empty());
    must(desk.draft->redo());
    EXPECT_EQ(desk.input({"hills", "period"}).value, "30");
}

TEST(Edits, AWholeGraphPastedIntoAnotherWorldGivesTheSameVoxels) {
    for (const char* const name : {"hills.json", "planet.json", "caves.json"}) {
        Desk source;
        source.open_example(name);
        Texts all;
        for (const DraftNode& node : source.graph().nodes) {
            all.push_back(node.name);
        }
        // Names that the pasted graph has too, for other things.
        Desk target(graph_with(
            R"("ridges": {"type": "Constant"}, "height": {"type": "Constant"}, "bore": {"type": "Constant"})",
            R"("functions": {"near": {"nodes": {}}})"));
        const std::string text = must(source.draft->copy(source.graph().id, all));
        EXPECT_EQ(must(target.apply(PasteNodes{text})).names.size(), all.size());
        EXPECT_EQ(target.saved_voxels(), source.saved_voxels()) << name;
    }
}

TEST(Edits, PastedNodesKeepLinksToWhatIsThereAndLoseTheRest) {
    Desk desk(small_graph);
    const std::string text = must(desk.draft->copy("w.json#", {"ground"}));
    must(desk.apply(PasteNodes{text}));
    EXPECT_EQ(desk.input({"ground_2", "hills"}).link->node, "hills");
    EXPECT_EQ(desk.graph().parameters.size(), 1U);

    Desk other(graph_with(R"("out": {"type": "OutputSDF"})"));
    must(other.apply(PasteNodes{text}));
    EXPECT_EQ(other.places(), Texts{});
    EXPECT_TRUE(fails_with(other.apply(PasteNodes{"Dear Sir"}), {"no nodes"}));
}

TEST(Edits, PassesAreAddedMovedAndRemovedWithTheirComments) {
    Desk desk;
    desk.open_example("tiles.json");
    const std::string original = desk.saved();
    must(desk.apply(MovePass{2, 1}));
    const std::string moved = desk.saved();
    EXPECT_LT(moved.find("// Grass on the soil"), moved.find("\"is_dirt\""));
    EXPECT_LT(moved.find("\"is_dirt\""), moved.find("// Soil under"));
    must(desk.apply(MovePass{1, 2}));
    must(desk.apply(AddPass{}));
    EXPECT_EQ(desk.graph(3).title, "Pass 4");
    EXPECT_EQ(desk.places(), Texts{});
    must(desk.apply(RemovePass{3}));
    EXPECT_EQ(desk.saved(), original);
    EXPECT_TRUE(fails_with(desk.apply(RemovePass{3}), {"no pass 4"}));
}

TEST(Edits, SettingsAreSetAndRemovedByTheirKeys) {
    Desk desk;
    desk.open_example("blocky.json");
    const std::string original = desk.saved();
    must(desk.apply(SetSetting{{"lod", "lod_count"}, "4"}));
    EXPECT_EQ(desk.draft->world()->world.lod.lod_count, 4);
    must(desk.apply(SetSetting{{"lod", "lod_count"}, ""}));
    EXPECT_EQ(desk.saved(), original);
    must(desk.apply(AddPass{true}));
    EXPECT_EQ(desk.places(), Texts{});
    EXPECT_TRUE(fails_with(Desk(small_graph).apply(SetSetting{{"seed"}, "1"}), {"only a world"}));
}

}  // namespace
}  // namespace karst::test
