// Parameters that are no numbers, and a graph's own keys.
#include "editor/drafts.hpp"

namespace karst::test {
namespace {

const std::string typed_graph = graph_with(R"(
    "island": {"type": "Image", "image": {"parameter": "heights"}},
    "bent": {"type": "Curve", "x": "island", "curve": {"parameter": "shape"}},
    "parts": {"type": "BreakVector", "vector": "offset"},
    "other": {"type": "Function", "function": "lookup", "map": "island.png"},
    "ground": {"type": "Expression", "expression": "y - bent - up - other", "up": "parts.y"},
    "out": {"type": "OutputSDF", "sdf": "ground"})",
                                           R"("parameters": {
    "heights": {"type": "image", "value": "island.png"}, // The map.
    "shape": {"type": "curve", "value": [[0, 0], [1, 90]]},
    "offset": [0, 7, 0]},
  "functions": {"lookup": {
    "parameters": {"map": {"type": "image", "value": {"width": 1, "height": 1, "pixels": [0]}}},
    "nodes": {"read": {"type": "Image", "image": {"parameter": "map"}},
              "out": {"type": "OutputSDF", "sdf": "read"}}}})");

class TypedDesk : public Desk {
public:
    explicit TypedDesk(const std::string& text = typed_graph) {
        std::filesystem::copy_file(example_worlds / "island.png", folder.path / "island.png");
        open(folder.write("w.json", text));
    }

    [[nodiscard]] std::vector<float> shown_voxels() const {
        const std::vector<Vec3> points = Dice(5).points(9, 300);
        VoxelBuffer voxels({9, 1, 1});
        draft->world()->setup.settings.generator->sample(points, voxels);
        return {voxels.sdf[0], voxels.sdf[4], voxels.sdf[8]};
    }
};

TEST(TypedParameters, AreOutlinedAsTheFileHasThem) {
    TypedDesk desk;
    EXPECT_EQ(desk.places(), Texts{});
    const std::vector<DraftParameter>& parameters = desk.graph().parameters;
    EXPECT_EQ(parameters.at(0).parameter.type, PinType::image);
    EXPECT_EQ(parameters.at(0).value, "\"island.png\"");
    EXPECT_EQ(parameters.at(2).parameter.type, PinType::vector);
    EXPECT_EQ(desk.input({"other", "map"}).pin.type, PinType::image);
    EXPECT_FALSE(desk.input({"other", "map"}).link);
    for (const PinName& name : {PinName{"island", "image"}, {"other", "map"}, {"heights", ""}}) {
        EXPECT_EQ(must(desk.draft->image(desk.graph().id, name))->width(), 320);
    }
    EXPECT_EQ(desk.saved(), typed_graph);
}

TEST(TypedParameters, EditsThatMoveThemChangeNoVoxel) {
    const std::vector<DraftEdit> edits{
        RenameNode{"heights", "map"},
        RenameNode{"offset", "shift"},
        RenameNode{"island", "isle"},
        RemoveNodes{{"shape", "heights", "offset"}},
        ExposeInput{{"other", "map"}},
        MakeFunction{{"island", "bent", "parts", "other"}},
        SetParameter{TypedDesk().graph().parameters.at(1).parameter}};
    for (const DraftEdit& edit : edits) {
        TypedDesk desk;
        const std::vector<float> before = desk.saved_voxels();
        must(desk.apply(edit));
        EXPECT_EQ(desk.places(), Texts{}) << desk.saved();
        EXPECT_NE(desk.saved(), typed_graph);
        EXPECT_EQ(desk.saved_voxels(), before) << desk.saved();
    }
}

TEST(TypedParameters, GoThroughTheClipboard) {
    TypedDesk source;
    TypedDesk target(graph_with(""));
    must(target.apply(PasteNodes{must(source.draft->copy(
        source.graph().id, {"island", "bent", "parts", "other", "ground", "out"}))}));
    EXPECT_EQ(target.saved_voxels(), source.saved_voxels());
}

TEST(TypedParameters, ANewValueReachesTheWorldAndANewDescriptionKeepsTheFile) {
    TypedDesk desk;
    Parameter heights = desk.graph().parameters.at(0).parameter;
    heights.description = "From above";
    must(desk.apply(SetParameter{heights}));
    EXPECT_TRUE(mentions(desk.saved(), {R"("value": "island.png")", "From above", "// The map."}));

    const std::vector<float> before = desk.shown_voxels();
    must(desk.apply(SetParameter{{.name = "offset", .type = PinType::vector}, "[0, 9, 0]"}));
    EXPECT_NEAR(desk.shown_voxels()[1], before[1] - 2, 1e-3);
    must(desk.apply(
        SetParameter{{.name = "offset", .type = PinType::vector, .argument = Vec3d(1)}}));
    EXPECT_NEAR(desk.shown_voxels()[1], before[1] + 6, 1e-3);
    EXPECT_TRUE(fails_with(desk.apply(SetParameter{{.name = "p", .type = PinType::surface}, "1"}),
                           {"\"p\"", "surface"}));
}

TEST(TypedParameters, OneWithAWrongValueKeepsItsTypeAndIsTheOnlyError) {
    TypedDesk desk;
    must(desk.apply(SetParameter{{.name = "heights", .type = PinType::image}, "\"gone.png\""}));
    EXPECT_EQ(desk.places(), Texts{"heights."});
    EXPECT_EQ(desk.graph().parameters.at(0).parameter.type, PinType::image);
    EXPECT_EQ(desk.graph().parameters.at(0).value, "\"gone.png\"");
}

TEST(GraphOptions, AreShownSetAndRemovedAndReachTheWorld) {
    const std::string text = R"({"karst": 1, "seed": 5, "generator": {"nodes": {
        "n": {"type": "Noise2D"}, "out": {"type": "OutputSDF", "sdf": "n"}}}})";
    TypedDesk desk(text);
    const std::vector<float> before = desk.shown_voxels();
    must(desk.apply(SetGraphOptions{.uses_world_seed = true}));
    EXPECT_NE(desk.shown_voxels(), before);
    must(desk.apply(SetGraphOptions{.precision = Precision::doubles}));
    EXPECT_TRUE(desk.graph().uses_world_seed);
    EXPECT_EQ(desk.graph().precision, Precision::doubles);
    EXPECT_EQ(desk.draft->world()->setup.settings.generator->precision(), Precision::doubles);
    EXPECT_TRUE(mentions(desk.saved(), {R"("precision": "double")", R"("use_world_seed": true)"}));
    must(desk.apply(SetGraphOptions{Precision::floats, false}));
    EXPECT_EQ(desk.shown_voxels(), before);
    EXPECT_EQ(desk.saved().find("precision"), std::string::npos);
}

TEST(GraphOptions, APreviewInDoublesReachesABillionVoxelsOut) {
    TypedDesk desk(graph_with(R"("f": {"type": "Expression", "expression": "x - 1000000000"},
        "out": {"type": "OutputSDF", "sdf": "f"})"));
    const std::vector<PinName> pins{{"f"}};
    const std::vector<Vec3d> points{{1e9 + 0.25, 0, 0}};
    EXPECT_FALSE(must(desk.draft->preview(desk.graph().id)).sample_doubles(pins, points));
    must(desk.apply(SetGraphOptions{.precision = Precision::doubles}));
    const Preview preview = must(desk.draft->preview(desk.graph().id));
    EXPECT_EQ(must(preview.sample_doubles(pins, points)).at(0), std::vector{0.25F});
    const std::vector<NodeReport> reports = must(preview.report({{1e9, 0, 0}, {1e9 + 32, 32, 32}}));
    EXPECT_NEAR(reports.at(0).ranges.at(0)->max, 32, 0.01);
}

}  // namespace
}  // namespace karst::test
