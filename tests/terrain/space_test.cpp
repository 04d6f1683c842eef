// A world's bounds, and the size of its voxels.
#include "support/block_faces.hpp"
#include "support/host.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

Terrain terrain_in(const SpaceSettings& space, const Graph& graph, bool prunes = true) {
    return must(Terrain::create({.generator = compiled(graph, {.range_analysis = prunes}),
                                 .lod = small_lods,
                                 .threading = {0},
                                 .space = space}));
}

Host shown_to(Terrain terrain, const Viewer& viewer) {
    must(terrain.add_viewer(viewer));
    Host host;
    host.settle(terrain);
    return host;
}

TEST(Bounds, CloseEndlessGroundWithWallsAtEveryLod) {
    Dice dice(1);
    for (int round = 0; round < 8; ++round) {
        // Half of them lie on the borders of chunks.
        const double grid = round % 2 == 0 ? 16 : 1;
        const Box box{glm::round((Vec3d(dice.point(16)) - 64.0) / grid) * grid,
                      glm::round((Vec3d(dice.point(16)) + 64.0) / grid) * grid};
        const Viewer viewer{dice.point(90), 600};
        const Graph hills = formula_graph("y - 5.5 - 3 * sin(x / 9) * cos(z / 7)");
        const Host host = shown_to(terrain_in({.bounds = box}, hills), viewer);
        ASSERT_TRUE(host.weld.is_closed()) << round;
        EXPECT_NEAR(host.weld.volume() / (box.size().x * box.size().z * (5.5 - box.min.y)), 1,
                    0.04);
        for (const auto& [key, chunk] : host.chunks) {
            const Box local = chunk.mesh->bounds();
            const Box mesh{local.min + Vec3d(chunk.origin), local.max + Vec3d(chunk.origin)};
            ASSERT_EQ(box.expanded(0.05).joined(mesh), box.expanded(0.05));
        }
        EXPECT_TRUE(
            host.shows_the_same_as(shown_to(terrain_in({.bounds = box}, hills, false), viewer)));
    }
}

TEST(Bounds, HoldForQueriesModifiersAndEdits) {
    constexpr double endless = std::numeric_limits<double>::infinity();
    Terrain terrain = terrain_in({.bounds = {{{-20, -endless, -20}, {20, endless, 20}}}},
                                 formula_graph("y - 5.5"));
    must(terrain.add_modifier({Sphere{{40, 0, 0}, 9}}));
    EXPECT_NEAR(must(terrain.snapshot().raycast({{90, -900, 0}, {-1, 0, 0}}))->position.x, 20,
                0.01);
    EXPECT_FALSE(must(terrain.snapshot().raycast({{40, 90, 0}})));
    VoxelBuffer voxels;
    must(terrain.snapshot().sample(std::array{Vec3(25.5F, 0, 0), Vec3(0, 3, 0)}, voxels));
    EXPECT_EQ(voxels.sdf[0], 5.5F);
    EXPECT_EQ(voxels.sdf[1], -2.5F);

    EXPECT_TRUE(fails_with(terrain.edit(Brush{Sphere{{60, 0, 0}, 4}}), {"60,0,0", "bounds"}));
    const EditResult built = must(terrain.edit(Brush{Box{{16.5, 9.5, -1.5}, {30, 12.5, 1.5}}}));
    EXPECT_EQ(built.added.at(0), 3 * 3 * 3);
    EXPECT_FALSE(is_matter(must(terrain.snapshot().voxel({21, 11, 0})).sdf));
}

TEST(Bounds, EndAWorldOfBlocksAtWholeCells) {
    Graph graph;
    graph.add("solid", "Select", {{"a", 1}, {"b", 0}, {"t", "y"}, {"threshold", 4}});
    graph.add("out", "OutputType", {{"value", "solid"}});
    TerrainSettings settings{compiled(graph), {16, 2, 200}, {0}};
    settings.space.bounds = {{-16, -39.5, -7}, {35, 90, 32}};
    const Host host = shown_to(must(Terrain::create(settings)), {{0, 0, 0}, 150});
    EXPECT_NEAR(host.weld.volume(), 51 * 44 * 39, 1e-3);
}

TEST(VoxelSize, GivesTheSameWorldForTheSameCallsInOtherUnits) {
    const auto play = [](double size) {
        Terrain terrain = terrain_in({size}, planet_graph());
        must(terrain.add_viewer({on_top.position * size, on_top.view_distance * size}));
        must(terrain.add_modifier({.shape = Sphere{Vec3d(20, 44, 0) * size, 9 * size},
                                   .smoothness = static_cast<float>(3 * size)}));
        Brush grow{Sphere{Vec3d(0, 48, 9) * size, 8 * size}, BrushMode::grow};
        grow.amount = static_cast<float>(2 * size);
        grow.falloff = static_cast<float>(3 * size);
        const Box changed = *must(terrain.edit(grow)).bounds;
        must(terrain.edit(SetVoxel{{3, 60, 3}, -1.0F}));
        EXPECT_FALSE(terrain.is_ready(changed));
        Host host;
        host.settle(terrain);
        EXPECT_TRUE(terrain.is_ready({Vec3d(-1000) * size, Vec3d(1000) * size}));
        EXPECT_FALSE(terrain.is_ready({Vec3d(-1000) * size, Vec3d(3000) * size}));

        const Snapshot world = terrain.snapshot();
        const RayHit hit = *must(world.raycast({Vec3d(1, 90, 9) * size, {0, -1, 0}, 80 * size}));
        const auto distance =
            static_cast<double>(must(world.distance(Vec3d(20, 57, 0) * size)).distance);
        return std::pair(host,
                         std::array{hit.distance / size, hit.position.y / size, distance / size,
                                    changed.max.z / size, host.weld.volume() / 1e5});
    };
    const auto [in_voxels, expected] = play(1);
    for (const double size : {0.25, 0.3, 10.0}) {
        const auto [host, values] = play(size);
        EXPECT_EQ(host.chunks.size(), in_voxels.chunks.size());
        for (std::size_t i = 0; i < values.size(); ++i) {
            EXPECT_NEAR(values[i], expected[i], 0.002) << "value " << i << " at size " << size;
        }
    }
}

TEST(VoxelSize, AppliesToRaysAndBoxesAmongBlocks) {
    Terrain terrain =
        must(Terrain::create({.threading = {0}, .blocks = {test_blocks()}, .space = {0.5}}));
    must(terrain.edit(SetVoxel{.position = {2, 0, 2}, .type = 1}));
    const Snapshot world = terrain.snapshot();
    const BlockHit hit = *must(world.raycast_blocks({{1.25, 3, 1.25}}));
    EXPECT_EQ(hit.block, Vec3i(2, 0, 2));
    EXPECT_EQ(hit.distance, 2.5);
    EXPECT_NEAR(must(world.move_box({{1, 2, 1}, {1.4, 3, 1.4}}, {0, -9, 0})).motion.y, -1.5, 1e-3);
}

TEST(VoxelSize, AndBoundsThatMakeNoSenseAreRefused) {
    EXPECT_TRUE(fails_with(Terrain::create({.space = {0}}), {"voxel size is 0"}));
    EXPECT_TRUE(fails_with(Terrain::create({.space = {std::nan("")}}), {"voxel size"}));
    EXPECT_TRUE(fails_with(Terrain::create({.space = {.bounds = {{{0, 9, 0}, {9, 2, 9}}}}}),
                           {"from 9 to 2 along y"}));
}

}  // namespace
}  // namespace karst::test
