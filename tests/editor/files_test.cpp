#include "editor/drafts.hpp"

namespace karst::test {
namespace {

namespace fs = std::filesystem;

const std::string flat_graph = graph_with(
    R"("plane": {"type": "SdfPlane", "height": 1}, "out": {"type": "OutputSDF", "sdf": "plane"})");

const std::string godot_graph = R"([gd_resource type="VoxelGeneratorGraph" format=3]

[resource]
graph_data = {
"connections": [[1, 0, 2, 0]],
"nodes": {
"1": {"gui_position": Vector2(40, -120.5), "radius": 30.0, "type": "SdfSphere"},
"2": {"gui_position": Vector2(400, 60), "type": "OutputSDF"}
},
"version": 2
}
)";

std::string replaced(std::string text, const std::string& part, const std::string& by) {
    return text.replace(text.find(part), part.size(), by);
}

TEST(DraftFiles, SavingChangesOnlyWhatWasEditedAndOnlyInItsOwnFile) {
    Desk desk;
    desk.open_example("biomes.json");
    const std::string world = bytes_of(example_worlds / "biomes.json");
    const fs::path function = desk.folder.path / "functions/mesas.json";
    EXPECT_EQ(desk.saved(), world);
    const auto written = fs::last_write_time(function) - std::chrono::hours(1);
    fs::last_write_time(function, written);

    must(desk.apply(SetInput{{"climate", "period"}, "900"}));
    ASSERT_EQ(desk.draft->unsaved_files().size(), 1U);
    EXPECT_EQ(desk.saved(), replaced(world, "\"period\": 700", "\"period\": 900"));
    EXPECT_EQ(fs::last_write_time(function), written);

    must(desk.apply(AddNode{"Comment", {10, 20}}, 1));
    EXPECT_EQ(desk.draft->unsaved_files().at(0).file, "functions/mesas.json");
    must(desk.draft->save());
    EXPECT_TRUE(mentions(bytes_of(function), {R"("layout": {"nodes": {"comment": [10, 20]}})"}));
}

TEST(DraftFiles, PositionsAndFramesAreKeptAndChangeNoVoxel) {
    Desk desk(flat_graph);
    const std::vector<float> before = desk.saved_voxels();
    must(desk.apply(
        SetLayout{{{"plane", {10.4, -20}}},
                  std::vector{DraftFrame{"<b>\"Note\"\n", {1, 2}, {300, 200}, "#102030"}}}));
    EXPECT_EQ(desk.saved_voxels(), before);
    desk.open(desk.folder.path / "w.json");
    EXPECT_EQ(desk.node("plane").position, glm::dvec2(10, -20));
    EXPECT_EQ(desk.node("out").position, std::nullopt);
    EXPECT_EQ(desk.graph().frames.at(0).text, "<b>\"Note\"\n");
}

TEST(DraftFiles, AChangeOnDiskIsTakenIfNothingIsUnsaved) {
    Desk desk(flat_graph);
    const std::uint64_t revision = desk.draft->revision();
    must(desk.draft->look_at_disk());
    EXPECT_EQ(desk.draft->revision(), revision);

    desk.folder.write("w.json", "{\"karst\": 1, \"half typed");
    must(desk.draft->look_at_disk());
    EXPECT_EQ(desk.places(), Texts{"."});
    EXPECT_NE(desk.draft->world(), nullptr);
    desk.folder.write("w.json", replaced(flat_graph, "\"height\": 1", "\"height\": 2"));
    must(desk.draft->look_at_disk());
    EXPECT_EQ(desk.input({"plane", "height"}).value, "2");
    EXPECT_TRUE(desk.draft->unsaved_files().empty());
}

TEST(DraftFiles, AChangeOnDiskIsNeverOverwrittenUnasked) {
    Desk desk(flat_graph);
    const std::string theirs =
        "// Theirs\n" + replaced(flat_graph, "\"height\": 1", "\"height\": 2");
    must(desk.apply(SetInput{{"plane", "height"}, "3"}));
    desk.folder.write("w.json", theirs);
    EXPECT_TRUE(fails_with(desk.draft->save(), {"w.json", "another program"}));
    EXPECT_EQ(bytes_of(desk.draft->path()), theirs);
    must(desk.draft->look_at_disk());
    EXPECT_TRUE(desk.draft->unsaved_files().at(0).is_in_conflict);
    EXPECT_EQ(desk.input({"plane", "height"}).value, "3");

    must(desk.draft->take_from_disk());
    EXPECT_EQ(desk.input({"plane", "height"}).value, "2");
    must(desk.draft->undo());
    EXPECT_EQ(desk.saved(), replaced(theirs, "\"height\": 2", "\"height\": 3"));

    must(desk.apply(SetInput{{"plane", "height"}, "4"}));
    desk.folder.write("w.json", flat_graph);
    must(desk.draft->save(Draft::OnConflict::overwrite));
    EXPECT_TRUE(mentions(bytes_of(desk.draft->path()), {"\"height\": 4"}));
}

TEST(DraftFiles, ADeletedFileIsUnsavedAndOneThatAppearsIsNoticed) {
    Desk desk(graph_with(
        R"("map": {"type": "Image", "image": "map.png"}, "out": {"type": "OutputSDF", "sdf": "map"})"));
    EXPECT_EQ(desk.places(), Texts{"map.image"});
    desk.folder.write("map.png", bytes_of(example_worlds / "island.png"));
    fs::remove(desk.draft->path());
    must(desk.draft->look_at_disk());
    EXPECT_EQ(desk.places(), Texts{});
    EXPECT_EQ(desk.draft->unsaved_files().at(0).file, "w.json");
    EXPECT_TRUE(mentions(desk.saved(), {"map.png"}));
}

TEST(DraftFiles, AnAddedFileGetsAFreeNameAndIsWrittenOnlyBySaving) {
    Desk desk(
        graph_with(R"("map": {"type": "Image"}, "out": {"type": "OutputSDF", "sdf": "map"})"));
    desk.folder.write("map.png", "theirs");
    EXPECT_EQ(
        must(desk.draft->add_file("w.json#", "map.png", bytes_of(example_worlds / "island.png"))),
        "map_2.png");
    EXPECT_EQ(must(desk.draft->list_files("w.json#")), (Texts{"map.png", "map_2.png", "w.json"}));
    must(desk.apply(SetInput{{"map", "image"}, "\"map_2.png\""}));
    EXPECT_EQ(must(desk.draft->image("w.json#", {"map", "image"}))->width(), 320);
    EXPECT_FALSE(fs::exists(desk.folder.path / "map_2.png"));
    EXPECT_FALSE(desk.saved_voxels().empty());
    EXPECT_EQ(bytes_of(desk.folder.path / "map.png"), "theirs");
    for (const char* const name : {"../up.png", "a\\b.png", "run.sh", "c:x.png"}) {
        EXPECT_TRUE(fails_with(desk.draft->add_file("w.json#", name, "x"), {"plain name"})) << name;
    }
}

TEST(DraftFiles, NothingOutsideItsFolderIsReadUnlessThatIsWidened) {
    Desk desk;
    const fs::path inner = desk.folder.path / "world";
    fs::create_directories(desk.folder.path / "world2");
    fs::create_directories(inner);
    desk.folder.write("world2/f.json", flat_graph);
    const auto open_calling = [&](const std::string& file, const DraftOptions& options = {}) {
        const std::string nodes = R"("call": {"type": "Function", "function": ")" + file +
                                  R"("}, "out": {"type": "OutputSDF"})";
        desk.open(desk.folder.write("world/w.json", graph_with(nodes)), options);
    };
    Texts ways_out{"../world2/f.json", (desk.folder.path / "world2/f.json").generic_string(),
                   "none/../../world2/f.json"};
#ifndef _WIN32
    fs::create_symlink("../world2/f.json", inner / "file_link.json");
    fs::create_directory_symlink("../world2", inner / "folder_link");
    fs::create_symlink("../world2/new.json", inner / "dangling.json");
    ways_out.insert(ways_out.end(), {"file_link.json", "folder_link/f.json",
                                     "none/../folder_link/f.json", "dangling.json"});
    EXPECT_TRUE(fails_with(Draft::open(inner / "file_link.json"), {"outside the folder"}));
    EXPECT_TRUE(fails_with(
        Draft::create(inner / "dangling.json", {}, (example_worlds / "hills.json").string()),
        {"outside the folder"}));
#endif
    for (const std::string& file : ways_out) {
        open_calling(file);
        ASSERT_EQ(desk.places(), Texts{"call.function"}) << file;
        EXPECT_TRUE(mentions(desk.draft->outline().problems[0].message, {"outside the folder"}));
        EXPECT_EQ(must(desk.draft->list_files(desk.graph().id)), Texts{"w.json"});
    }
    open_calling(ways_out[0], {.folder = desk.folder.path});
    EXPECT_EQ(desk.places(), Texts{});
    desk.folder.write("project.godot", "");
    open_calling(ways_out[0]);
    EXPECT_EQ(desk.places(), Texts{});
}

#ifndef _WIN32
TEST(DraftFiles, ASavedFileKeepsItsPermissionsAndItsLink) {
    Desk desk;
    const fs::path real = desk.folder.write("real.json", flat_graph);
    fs::permissions(real, fs::perms::owner_read | fs::perms::owner_write);
    fs::create_symlink("real.json", desk.folder.path / "w.json");
    desk.open(desk.folder.path / "w.json");
    must(desk.apply(SetInput{{"plane", "height"}, "3"}));
    must(desk.draft->save());
    EXPECT_TRUE(fs::is_symlink(desk.folder.path / "w.json"));
    EXPECT_TRUE(mentions(bytes_of(real), {"\"height\": 3"}));
    EXPECT_EQ(fs::status(real).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}
#endif

TEST(DraftFiles, ANewWorldBringsItsFilesButReplacesNone) {
    for (const char* const name : {"blocky.json", "valley.json", "island.json"}) {
        Desk desk;
        desk.open_example(name);
        EXPECT_EQ(voxels_of(desk.draft->path()), voxels_of(example_worlds / name)) << name;
    }
    Desk desk;
    desk.folder.write("island.png", "theirs");
    desk.draft.emplace(must(Draft::create(desk.folder.path / "w.json", {},
                                          (example_worlds / "island.json").generic_string())));
    desk.folder.write("w.json", "theirs too");
    EXPECT_TRUE(fails_with(desk.draft->save(), {"another program"}));
    must(desk.draft->save(Draft::OnConflict::overwrite));
    EXPECT_EQ(bytes_of(desk.folder.path / "island.png"), "theirs");
}

TEST(DraftFiles, AGodotGraphOpensWithItsPositionsAndIsSavedBesideIt) {
    Desk desk;
    const fs::path source = desk.folder.write("ball.tres", godot_graph);
    desk.folder.write("ball.json", "theirs");
    desk.open(source);
    EXPECT_EQ(desk.node("sdfsphere_1").position, glm::dvec2(40, -120.5));
    EXPECT_EQ(desk.draft->path().filename(), "ball_2.json");
    EXPECT_EQ(desk.saved_voxels(), voxels_of(source));
    EXPECT_EQ(bytes_of(source), godot_graph);
    EXPECT_TRUE(fails_with(Draft::open(source, {.converted_path = source}), {"its own source"}));
}

TEST(DraftFiles, AGodotGraphThatAWorldNamesIsConvertedOnRequest) {
    Desk desk;
    desk.folder.write("ball.tres", godot_graph);
    desk.open(desk.folder.write("w.json", R"({"karst": 1, "generator": "ball.tres"})"));
    const std::vector<float> before = desk.saved_voxels();
    EXPECT_TRUE(desk.graph().is_foreign);
    EXPECT_TRUE(fails_with(desk.apply(AddNode{"Add"}), {"convert it"}));
    EXPECT_EQ(must(desk.apply(ConvertGraph{})).graph, "ball.json#");
    EXPECT_EQ(desk.graph().nodes.size(), 2U);
    EXPECT_EQ(desk.saved(), R"({"karst": 1, "generator": "ball.json"})");
    EXPECT_EQ(desk.saved_voxels(), before);
}

TEST(DraftFiles, AWorldGraphBecomesAWorldOfTiles) {
    Desk desk;
    const std::string text =
        R"({"nodes": [{"id": 1, "type": "PositionX", "x": 5, "y": 6}, {"id": 2, "type": "Constant", "value": 3,
        "position": [7, 8]}, {"id": 3, "type": "Add"}], "connections": [{"from": 1, "to": 3, "slot": 0}, {"from": 2, "to": 3, "slot": 1}]})";
    desk.open(desk.folder.write("level.json", text));
    EXPECT_EQ(desk.node("1").position, glm::dvec2(5, 6));
    EXPECT_EQ(desk.node("2").position, glm::dvec2(7, 8));
    EXPECT_EQ(must(desk.draft->world()->tiles->generate({4, 0}, {2, 1})), (std::vector{7, 8}));
    must(desk.draft->save());
    EXPECT_TRUE(must(load_world(desk.folder.path / "level.karst.json")).view.is_tiles);
    EXPECT_EQ(bytes_of(desk.folder.path / "level.json"), text);
}

}  // namespace
}  // namespace karst::test
