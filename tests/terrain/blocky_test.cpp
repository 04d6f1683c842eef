#include "core/src/voxel_range.hpp"
#include "support/block_faces.hpp"
#include "support/host.hpp"

namespace karst::test {
namespace {

/// A rough ball of stone under a thin skin of grass.
GraphGenerator::Pointer block_planet(const Vec3d& center = Vec3d(0)) {
    Graph graph = planet_graph(center);
    graph.nodes.resize(2);
    graph.add("solid", "Select", {{"t", "shape"}, {"threshold", -1}, {"a", +stone}, {"b", +grass}});
    graph.add("block", "Select", {{"t", "shape"}, {"a", "solid"}});
    graph.add("out", "OutputType", {{"value", "block"}});
    return compiled(graph);
}

Terrain blocky_terrain(std::shared_ptr<const Generator> generator) {
    return must(Terrain::create({.generator = std::move(generator),
                                 .lod = small_lods,
                                 .threading = {0},
                                 .blocks = {test_blocks()}}));
}

void put(Terrain& terrain, const Vec3i& at, std::uint16_t type) {
    must(terrain.edit(SetVoxel{.position = at, .type = type}));
}

/// Along every line of cells, faces must lead into matter and out of it by turns.
testing::AssertionResult shows_no_sky(const Host& host) {
    std::map<std::array<int, 4>, int> crossings;
    for (const auto& [key, chunk] : host.chunks) {
        for_each_face(*chunk.mesh, chunk.origin, [&](const FaceKey& at, const Face& /*face*/) {
            const int axis = at[3] / 2;
            crossings[{axis, at[(axis + 1) % 3], at[(axis + 2) % 3], at[axis]}] +=
                at[3] % 2 == 0 ? 1 : -1;
        });
    }
    int depth = 0;
    std::array<int, 3> line{};
    for (const auto& [at, step] : crossings) {
        const bool is_new = line != std::array{at[0], at[1], at[2]};
        if ((is_new && depth != 0) || depth + step < 0 || depth + step > 1) {
            return testing::AssertionFailure()
                   << "along axis " << at[0] << " at " << at[1] << ',' << at[2] << ',' << at[3];
        }
        line = {at[0], at[1], at[2]};
        depth += step;
    }
    return crossings.empty() || depth != 0 ? testing::AssertionFailure()
                                           : testing::AssertionSuccess();
}

TEST(BlockyTerrain, IsClosedAcrossLodsAndEditsInEveryOctant) {
    Dice dice(1);
    for (int octant = 0; octant < 8; ++octant) {
        const Vec3d center = Vec3d(octant & 1, octant >> 1 & 1, octant >> 2) * 1024.0 - 512.0;
        Terrain terrain = blocky_terrain(block_planet(center));
        const Vec3d eye = center + glm::normalize(Vec3d(dice.point(1))) * 50.0;
        must(terrain.add_viewer({eye, 300}));
        Host host;
        host.settle(terrain);
        EXPECT_NE(host.chunks.begin()->first.lod, host.chunks.rbegin()->first.lod);
        ASSERT_TRUE(shows_no_sky(host)) << octant;
        for (int i = 0; i < 12; ++i) {
            must(terrain.edit(Brush{Sphere{eye + Vec3d(dice.point(40)), dice.wide(1, 9)},
                                    i % 3 == 0 ? BrushMode::add : BrushMode::remove}));
            host.settle(terrain);
        }
        ASSERT_TRUE(shows_no_sky(host)) << octant;
    }
}

TEST(BlockyTerrain, ShowsTheWallsOfAHoleAtTheBorderOfSolidChunks) {
    Terrain terrain =
        blocky_terrain(must(compile_nodes(R"("out": {"type": "OutputType", "value": 1})")));
    must(terrain.add_viewer({Vec3d(0), 100}));
    Host host;
    host.settle(terrain);
    EXPECT_TRUE(host.chunks.empty());
    put(terrain, {-1, -1, -1}, air);
    host.settle(terrain);
    EXPECT_EQ(terrain.stats().shown_triangles, 12U);
    EXPECT_EQ(host.chunks.size(), 4U);
}

TEST(BlockyTerrain, KeepsItsGrassAtCoarseLods) {
    Terrain terrain = blocky_terrain(
        must(compile_nodes(R"("soil": {"type": "Select", "t": "y", "threshold": 5, "a": 1, "b": 2},
        "block": {"type": "Select", "t": "y", "threshold": 6, "a": "soil"}, "out": {"type": "OutputType", "value": "block"})")));
    must(terrain.add_viewer({{0, 8, 0}, 200}));
    Host host;
    host.settle(terrain);
    EXPECT_EQ(host.chunks.rbegin()->first.lod, 3);
    for (const auto& [key, chunk] : host.chunks) {
        for (std::size_t i = 0; i < chunk.mesh->normals.size(); ++i) {
            ASSERT_TRUE(chunk.mesh->normals[i].y <= 0 || chunk.mesh->block_vertices[i].texture == 4)
                << key.lod;
        }
    }
}

TEST(BlockyTerrain, WarnsOnceOfAnUnknownType) {
    Terrain terrain = blocky_terrain(nullptr);
    must(terrain.add_viewer({Vec3d(0), 100}));
    must(terrain.edit(Brush{.shape = Box{Vec3d(-20), Vec3d(20)}, .type = 900}));
    const Update update = terrain.wait_until_idle();
    ASSERT_EQ(update.warnings.size(), 1U);
    EXPECT_TRUE(mentions(update.warnings[0], {"900", "marker"}));
    put(terrain, {30, 0, 0}, 900);
    EXPECT_TRUE(terrain.wait_until_idle().warnings.empty());
}

/// Faults 19 and 20: against small steps along the ray.
TEST(BlockRays, HitTheFirstBlockAndGiveTheCellBeforeIt) {
    const Terrain terrain = blocky_terrain(block_planet());
    VoxelBuffer voxels;
    must(terrain.snapshot().read({Vec3i(-128), Vec3i(256)}, voxels));
    const auto type_at = [&](const Vec3d& at) {
        return voxels.type[voxels.index(Vec3i(glm::floor(at)) + 128)];
    };
    Dice dice(2);
    int hits = 0;
    for (int round = 0; round < 400; ++round) {
        Ray ray{dice.point(60), glm::normalize(Vec3d(dice.point(1))), 60};
        if (round % 2 == 0) {
            ray = {glm::round(ray.origin), Vec3d(0), 60.5};
            ray.direction[round % 3] = round % 4 == 0 ? 1 : -1;
        }
        const std::optional<BlockHit> hit = must(terrain.snapshot().raycast_blocks(ray));
        for (int step = 1; step < 100 * (hit ? hit->distance : ray.max_distance) - 1e-6; ++step) {
            ASSERT_EQ(type_at(ray.origin + ray.direction * (step / 100.0)), air) << round;
        }
        if (hit) {
            ASSERT_EQ(hit->block,
                      Vec3i(glm::floor(ray.origin + ray.direction * (hit->distance + 1e-7))))
                << round;
            ASSERT_EQ(hit->type, type_at(hit->block));
            ASSERT_NE(hit->type, air);
            ASSERT_TRUE(hit->distance == 0 || type_at(hit->previous) == air) << round;
            hits += hit->distance > 0 ? 1 : 0;
        }
    }
    EXPECT_GT(hits, 50);
}

TEST(BlockRays, FollowCollisionBoxes) {
    Terrain terrain = blocky_terrain(nullptr);
    put(terrain, {-4000001, 0, 0}, slab);
    put(terrain, {-4000001, 2, 0}, water);
    const Ray ray{{-4000000.5, 9, 0.5}};
    const BlockHit solid = must(terrain.snapshot().raycast_blocks(ray)).value();
    EXPECT_EQ(solid.distance, 8.5);
    EXPECT_EQ(solid.previous, Vec3i(-4000001, 1, 0));
    EXPECT_EQ(must(terrain.snapshot().raycast_blocks(ray, BlockFilter::any))->type, water);
    EXPECT_EQ(must(terrain.snapshot().raycast(ray))->normal, Vec3(0, 1, 0));
    EXPECT_TRUE(
        fails_with(make_terrain(nullptr).snapshot().raycast_blocks(ray), {"smooth", "raycast()"}));
}

TEST(BoxMover, SlidesAlongWallsAndClimbsOnlyLowSteps) {
    Terrain terrain = blocky_terrain(nullptr);
    must(terrain.edit(Brush{Box{{-20, -3, -20}, {20, -0.5, 20}}}));
    put(terrain, {-3, 0, 0}, slab);
    for (int z = -5; z < 9; ++z) {
        put(terrain, {3, 0, z}, stone);
    }
    const Snapshot world = terrain.snapshot();
    const Box body{{0.2, 0, 0.2}, {0.8, 1.8, 0.8}};
    const BoxMove fall = must(world.move_box({body.min + 9.0, body.max + 9.0}, {0, -60, 0}));
    EXPECT_NEAR(fall.motion.y, -9, 1e-9);
    EXPECT_TRUE(fall.on_ground);

    const BoxMove slide = must(world.move_box(body, {5, -0.1, 3}, 0.6));
    EXPECT_NEAR(glm::distance(slide.motion, {2.2, 0, 3}), 0, 1e-9);
    EXPECT_EQ(slide.blocked, (std::array{true, true, false}));
    EXPECT_NEAR(must(world.move_box(body, {-3, -0.1, 0})).motion.x, -2.2, 1e-9);
    EXPECT_NEAR(glm::distance(must(world.move_box(body, {-3, -0.1, 0}, 0.6)).motion, {-3, 0.5, 0}),
                0.0, 0.05);
    EXPECT_TRUE(fails_with(world.move_box(body, {99, 0, 0}), {"99", "64"}));
}

TEST(BoxMover, NeverEntersABlock) {
    const Terrain terrain = blocky_terrain(block_planet());
    const Snapshot world = terrain.snapshot();
    Dice dice(3);
    Box body{{0, 60, 0}, {0.6, 61.8, 0.6}};
    int stops = 0;
    for (int i = 0; i < 500; ++i) {
        const BoxMove move =
            must(world.move_box(body, Vec3d(dice.point(3)) - body.min / 40.0, 1.1));
        body = {body.min + move.motion, body.max + move.motion};
        stops += move.on_ground ? 1 : 0;
        for (const Vec3i& cell :
             VoxelRange{glm::floor(body.min + 1e-5), glm::floor(body.max - 1e-5)}) {
            ASSERT_EQ(must(world.voxel(cell)).type, air) << i;
        }
    }
    EXPECT_GT(stops, 50);
}

}  // namespace
}  // namespace karst::test
