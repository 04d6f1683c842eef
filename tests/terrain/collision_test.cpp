#include "support/block_faces.hpp"
#include "support/host.hpp"

namespace karst::test {
namespace {

void apply_collision(Host& host, const Update& update) {
    host.apply(Update{.groups = update.collision, .errors = update.errors});
}

TEST(Collision, ServesAViewerThatSeesNothingWithCookedChunksOfOneLod) {
    const auto cook = [](const ChunkMesh& chunk) {
        return std::make_shared<std::size_t>(chunk.mesh->triangle_count());
    };
    Terrain terrain = must(Terrain::create({.generator = compiled(planet_graph()),
                                            .lod = small_lods,
                                            .threading = {2},
                                            .collision = {1, cook}}));
    const ViewerId viewer = must(terrain.add_viewer({{0, 50, 0}, 0, 120}));
    Host host;
    const Update update = terrain.wait_until_idle();
    apply_collision(host, update);
    EXPECT_TRUE(update.groups.empty());
    EXPECT_TRUE(host.weld.is_closed());
    EXPECT_EQ(terrain.stats().collision_chunks, host.chunks.size());
    EXPECT_TRUE(terrain.is_ready({Vec3d(-9), Vec3d(9)}));
    EXPECT_FALSE(terrain.is_ready({Vec3d(-9), Vec3d(400)}));
    for (const auto& [key, chunk] : host.chunks) {
        EXPECT_EQ(key.lod, 1);
        EXPECT_EQ(*std::static_pointer_cast<std::size_t>(chunk.cooked),
                  chunk.mesh->triangle_count());
    }
    must(terrain.remove_viewer(viewer));
    apply_collision(host, terrain.wait_until_idle());
    EXPECT_TRUE(host.chunks.empty());
    EXPECT_TRUE(
        fails_with(terrain.add_viewer({Vec3d(0), 9, 1e5}), {"collision distance", "coarser"}));
}

/// Fault 22.
TEST(Collision, IsDeliveredWhenAnAreaFirstReportsReadyAlsoAfterAnEdit) {
    Terrain terrain = make_terrain(compiled(formula_graph("y - 3.5")));
    const ViewerId viewer = must(terrain.add_viewer({Vec3d(0), 400}));
    const Box feet{{1, 1, 1}, {6, 6, 6}};
    Host host;
    const auto step_until_ready = [&] {
        while (!terrain.is_ready(feet)) {
            terrain.work();
            apply_collision(host, terrain.update({.chunks = 1}));
        }
    };
    step_until_ready();
    must(terrain.set_viewer(viewer, {Vec3d(0), 400, 20}));
    step_until_ready();
    ASSERT_TRUE(host.chunks.contains({}));
    EXPECT_FALSE(terrain.is_idle());

    const std::size_t flat = host.chunks[{}].mesh->triangle_count();
    must(terrain.edit(Brush{Sphere{{4, 3, 4}, 3}, BrushMode::remove}));
    step_until_ready();
    EXPECT_GT(host.chunks[{}].mesh->triangle_count(), flat);
    apply_collision(host, terrain.wait_until_idle());
    EXPECT_TRUE(terrain.is_ready({Vec3d(-200), Vec3d(200)}));
}

TEST(Collision, IsThereBeforeTheViewAndStaysThroughAnEdit) {
    Terrain terrain = make_terrain(compiled(formula_graph("y - 3.5")));
    const ViewerId viewer = must(terrain.add_viewer({Vec3d(0), 400, 20}));
    const Box feet{{1, 1, 1}, {6, 6, 6}};
    Host host;
    while (!terrain.has_collision(feet)) {
        terrain.work();
        apply_collision(host, terrain.update({.chunks = 1}));
    }
    EXPECT_TRUE(host.chunks.contains({}));
    EXPECT_FALSE(terrain.is_ready(feet));
    EXPECT_FALSE(terrain.has_collision({Vec3d(-9), Vec3d(300)}));

    must(terrain.edit(Brush{Sphere{{4, 3, 4}, 3}, BrushMode::remove}));
    EXPECT_TRUE(terrain.has_collision(feet));
    must(terrain.move_viewer(viewer, {900, 0, 0}));
    apply_collision(host, terrain.wait_until_idle());
    EXPECT_FALSE(terrain.has_collision(feet));
}

TEST(Collision, AndDrawingEachHaveTheirOwnCook) {
    const auto cook_as = [](int number) {
        return [number](const ChunkMesh&) { return std::make_shared<int>(number); };
    };
    Terrain terrain = must(Terrain::create({.generator = compiled(formula_graph("y - 3.5")),
                                            .threading = {0},
                                            .collision = {.cook = cook_as(1)},
                                            .meshes = {.cook = cook_as(2)}}));
    must(terrain.add_viewer({Vec3d(0), 20, 20}));
    const Update update = terrain.wait_until_idle();
    EXPECT_EQ(*std::static_pointer_cast<int>(update.collision.at(0).added.at(0).cooked), 1);
    EXPECT_EQ(*std::static_pointer_cast<int>(update.groups.at(0).added.at(0).cooked), 2);
}

TEST(Collision, OfBlocksFollowsTheirBoxes) {
    Terrain terrain = must(Terrain::create({.threading = {0}, .blocks = {test_blocks()}}));
    must(terrain.add_viewer({Vec3d(0), 0, 20}));
    for (const std::uint16_t type : {water, plant, slab}) {
        must(terrain.edit(SetVoxel{.position = {2 * type, 2, 2}, .type = type}));
    }
    Host host;
    apply_collision(host, terrain.wait_until_idle());
    ASSERT_EQ(host.chunks.size(), 1U);
    EXPECT_EQ(host.chunks[{}].mesh->triangle_count(), 12U);
}

}  // namespace
}  // namespace karst::test
