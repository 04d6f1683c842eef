#include "karst/modifiers/edit_json.hpp"
#include "support/host.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

float sdf_at(const Terrain& terrain, const Vec3i& voxel) {
    return must(terrain.snapshot().voxel(voxel)).sdf;
}

TEST(Modifiers, ApplyInTheirOrderAndKeepItWhenMoved) {
    Terrain terrain = make_terrain(nullptr);
    const ModifierId rock = must(terrain.add_modifier({Sphere{{}, 10}}));
    const ModifierId hole = must(terrain.add_modifier({Sphere{{}, 4}, ModifierMode::remove}));
    EXPECT_EQ(sdf_at(terrain, {0, 0, 0}), 4);
    must(terrain.set_modifier(rock, {Sphere{{1, 0, 0}, 10}}));
    EXPECT_EQ(sdf_at(terrain, {0, 0, 0}), 4);
    EXPECT_EQ(sdf_at(terrain, {10, 0, 0}), -1);
    must(terrain.remove_modifier(hole));
    EXPECT_EQ(sdf_at(terrain, {0, 0, 0}), -9);

    EXPECT_TRUE(fails_with(terrain.remove_modifier(hole), {"no modifier"}));
    EXPECT_TRUE(fails_with(terrain.set_modifier(rock, {Sphere{{}, -1}}), {"radius"}));
    EXPECT_TRUE(fails_with(terrain.add_modifier({.smoothness = -1}), {"smoothness"}));
    EXPECT_EQ(sdf_at(terrain, {0, 0, 0}), -9);
}

TEST(Modifiers, ApplyByRisingPriorityBeforeTheirOrder) {
    Terrain terrain = make_terrain(nullptr);
    Modifier hole = must(modifier_from_json(
        R"({"shape": "sphere", "center": [0, 0, 0], "radius": 4, "mode": "remove",
            "priority": 1})"));
    const ModifierId id = must(terrain.add_modifier(hole));
    must(terrain.add_modifier({Sphere{{}, 10}}));
    EXPECT_EQ(sdf_at(terrain, {0, 0, 0}), 4);
    hole.priority = 0;
    must(terrain.set_modifier(id, hole));
    EXPECT_EQ(sdf_at(terrain, {0, 0, 0}), -10);
    must(terrain.add_modifier(
        {.shape = Sphere{{}, 4}, .mode = ModifierMode::remove, .priority = -1}));
    EXPECT_EQ(sdf_at(terrain, {0, 0, 0}), -10);
}

TEST(Modifiers, PaintWithoutMovingTheGround) {
    Terrain terrain = make_terrain(compiled(planet_graph()));
    must(terrain.add_viewer(on_top));
    Host host;
    host.settle(terrain);
    const Host plain = host;
    const ModifierId id = must(terrain.add_modifier(must(modifier_from_json(R"({"shape": "sphere",
        "center": [0, 48, 0], "radius": 30, "mode": "paint", "material": 77, "smoothness": 8})"))));
    host.settle(terrain);
    ASSERT_EQ(host.chunks.size(), plain.chunks.size());
    std::size_t blended = 0;
    for (const auto& [key, chunk] : host.chunks) {
        ASSERT_EQ(chunk.mesh->positions, plain.chunks.at(key).mesh->positions);
        for (std::size_t i = 0; i < chunk.mesh->positions.size(); ++i) {
            const Vec3d place = Vec3d(chunk.origin) + Vec3d(chunk.mesh->positions[i]);
            const double outside = glm::distance(place, Vec3d(0, 48, 0)) - 30;
            const int weight = chunk.mesh->materials[i].weight_of(77);
            ASSERT_TRUE(outside < 1 << key.lod || weight == 0);
            ASSERT_TRUE(outside > -8 - (1 << key.lod) || weight == 255);
            blended += weight > 0 && weight < 255 ? 1 : 0;
        }
    }
    EXPECT_GT(blended, 20U);
    must(terrain.remove_modifier(id));
    host.settle(terrain);
    EXPECT_TRUE(host.shows_the_same_as(plain));
    EXPECT_TRUE(fails_with(terrain.add_modifier({Sphere{{}, 4}, ModifierMode::paint}),
                           {"nothing to paint with"}));
}

TEST(Modifiers, PaintOnlyTheBlocksThatAreThere) {
    Terrain terrain = make_terrain(must(compile_nodes(R"x(
        "floor": {"type": "Expression", "expression": "clamp(-y, 0, 1)"},
        "out": {"type": "OutputType", "value": "floor"})x")));
    must(terrain.add_modifier({.shape = Sphere{{}, 4}, .mode = ModifierMode::paint, .type = 7}));
    const Snapshot world = terrain.snapshot();
    EXPECT_EQ(must(world.voxel({0, -1, 0})).type, 7);
    EXPECT_EQ(must(world.voxel({0, 1, 0})).type, 0);
    EXPECT_EQ(must(world.voxel({0, -5, 0})).type, 1);
}

TEST(Modifiers, MovedWhileRunningEndAsAnUnprunedRebuildWould) {
    Dice dice(1);
    Terrain terrain = make_terrain(compiled(planet_graph()), 2);
    must(terrain.add_viewer(on_top));
    Host host;
    host.settle(terrain);
    host.expects_closed = true;
    const Modifier wide{Sphere{{0, 70, 0}, 15}, ModifierMode::add, {}, 30};
    std::map<ModifierId, Modifier> stack{{must(terrain.add_modifier(wide)), wide}};
    for (int step = 0; step < 80; ++step) {
        const Modifier modifier = random_modifier(dice, dice.point(60));
        const auto last = std::prev(stack.end());
        if (step < 5 || dice.one_in(2)) {
            stack[must(terrain.add_modifier(modifier))] = modifier;
        } else if (dice.one_in(3)) {
            must(terrain.remove_modifier(stack.extract(last).key()));
        } else {
            must(terrain.set_modifier(last->first, last->second = modifier));
        }
        ASSERT_NO_FATAL_FAILURE(host.apply(terrain.update()));
    }
    host.settle(terrain);

    Terrain plain = make_terrain(compiled(planet_graph(), {.range_analysis = false}));
    for (const auto& [id, modifier] : stack) {
        must(plain.add_modifier(modifier));
    }
    must(plain.add_viewer(on_top));
    Host expected;
    expected.settle(plain);
    EXPECT_TRUE(host.shows_the_same_as(expected));

    for (const Vec3& point : dice.points(500, 60)) {
        const Vec3 voxel = glm::floor(point);
        VoxelBuffer sampled;
        must(terrain.snapshot().sample({&voxel, 1}, sampled));
        ASSERT_EQ(sampled.sdf[0], sdf_at(terrain, voxel));
        ASSERT_TRUE(sampled.materials[0] == must(terrain.snapshot().voxel(voxel)).materials);
    }
}

TEST(Modifiers, RebuildOnlyTheChunksThatTheyTouch) {
    Terrain terrain = make_terrain(compiled(formula_graph("y - 8.5")), 0, {16, 1});
    must(terrain.add_viewer({{}, 200}));
    Host host;
    host.settle(terrain);
    const std::size_t built = terrain.stats().built_chunks;
    const ModifierId id = must(terrain.add_modifier({Sphere{{8, 8, 8}, 2}}));
    host.settle(terrain);
    must(terrain.set_modifier(id, {Sphere{{104, 8, 8}, 2}}));
    host.settle(terrain);
    EXPECT_EQ(terrain.stats().built_chunks - built, 3U);
}

TEST(Modifiers, AreNotCutOffByPaintOrByEditsInTheirChunk) {
    Terrain terrain = make_terrain(compiled(planet_graph()));
    const ModifierId id = must(terrain.add_modifier({Sphere{{8, 52, 8}, 9}}));
    must(terrain.add_viewer(on_top));
    Host host;
    host.settle(terrain);
    const auto unpainted = host.chunks;
    must(terrain.edit(
        Brush{.shape = Sphere{{8, 58, 8}, 8}, .mode = BrushMode::paint, .material = 77}));
    host.settle(terrain);
    for (const auto& [key, chunk] : host.chunks) {
        ASSERT_EQ(chunk.mesh->positions, unpainted.at(key).mesh->positions);
    }
    EXPECT_EQ(must(terrain.snapshot().raycast({{8, 99, 8}}))->material, 77);

    must(terrain.edit(SetVoxel{{8, 70, 8}, 5.0F}));
    must(terrain.set_modifier(id, {Sphere{{8, 70, 8}, 9}}));
    EXPECT_EQ(sdf_at(terrain, {8, 70, 8}), 5);
    EXPECT_EQ(sdf_at(terrain, {9, 70, 8}), -8);
    EXPECT_GT(sdf_at(terrain, {8, 59, 8}), 0);
}

}  // namespace
}  // namespace karst::test
