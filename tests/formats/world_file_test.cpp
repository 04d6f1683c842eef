#include "karst/formats/world_file.hpp"

#include "support/random_graphs.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {
namespace {

TEST(WorldFile, HoldsSettingsViewAndLinearColours) {
    const TemporaryFolder folder;
    const World world = must(load_world(folder.write("w.json", R"({
        "karst": 1, "generator": {"nodes": {}},
        "lod": {"chunk_size": 16, "lod_count": 5, "lod_distance": 40, "hysteresis": 2},
        "view": {"viewer": [1, 2, 3], "view_distance": 900, "water": -4},
        "materials": [{"name": "clay", "color": "#FF8000"}]})")));
    EXPECT_EQ(world.lod, (LodSettings{16, 5, 40, 2}));
    EXPECT_EQ(world.view.viewer, Vec3d(1, 2, 3));
    EXPECT_FALSE(world.view.look);
    EXPECT_EQ(world.view.water, -4);
    EXPECT_EQ(world.palette.materials.at(0).name, "clay");
    EXPECT_NEAR(world.palette.color_of(0).y, 0.21586, 1e-5);
    EXPECT_NE(world.palette.color_of(200), world.palette.color_of(201));
}

TEST(WorldFile, GivesEachFurtherSurfaceItsMaterialOrWater) {
    const TemporaryFolder folder;
    const auto load = [&](const std::string& opacity) {
        return load_world(folder.write("w.json", R"({"karst": 1, "generator": {"nodes": {
            "level": {"type": "MakeHeightSurface", "height": 0},
            "lava": {"type": "RenderSurface", "surface": "level", "material": 0},
            "sea": {"type": "RenderSurface", "surface": "level", "material": 1}}},
            "materials": [{"color": "#ff0000", "opacity": )" +
                                                     opacity + "}]}"));
    };
    const Palette palette = must(set_up_world(must(load("0.25")))).palette;
    EXPECT_EQ(palette.surface_layers, (std::vector<SurfaceLayer>{{"lava", 0}, {"sea", 1}}));
    EXPECT_EQ(palette.material_of_surface(0).color, Vec3(1, 0, 0));
    EXPECT_EQ(palette.material_of_surface(0).opacity, 0.25F);
    EXPECT_EQ(palette.material_of_surface(1).name, "sea");
    EXPECT_LT(palette.material_of_surface(1).opacity, 1);
    const Result<World> refused = load("1.5");
    ASSERT_FALSE(refused);
    EXPECT_NE(refused.error().message.find("\"opacity\" is 1.5"), std::string::npos);
}

TEST(WorldFile, GivesBackAnySavedGraphBitForBit) {
    const TemporaryFolder folder;
    const std::vector<Vec3> points = Dice(1).points(50, 100);
    for (unsigned seed = 0; seed < 60; ++seed) {
        const Graph graph = random_world(seed);
        must(save_graph(graph, folder.path / "g.json"));
        const World world = must(load_world(folder.path / "g.json"));
        ASSERT_EQ(sdf_bits(sample(*compiled(world.graph), points)),
                  sdf_bits(sample(*compiled(graph), points)));
    }
}

}  // namespace
}  // namespace karst::test
