#include <numbers>
#include <set>

#include "karst/modifiers/edit_json.hpp"
#include "support/host.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

constexpr double ball_volume = 4 * std::numbers::pi / 3;

std::shared_ptr<const Generator> ground(const std::string& formula = "y - 0.5") {
    return compiled(formula_graph(formula));
}

/// Material 3 from y = -5 down, and material 2 above.
std::shared_ptr<const Generator> layered_ground() {
    Graph graph = formula_graph("y - 0.5");
    graph.add("layer", "Select", {{"a", 3}, {"b", 2}, {"t", "y"}, {"threshold", -4.5}});
    graph.add("material", "OutputSingleTexture", {{"index", "layer"}});
    return compiled(graph);
}

double height_at(const Terrain& terrain, double x, double z) {
    return must(terrain.snapshot().raycast({{x, 200, z}})).value().position.y;
}

TEST(Brushes, ThatAreHeldReachTheirMaterialAndColourHoweverFaintAndOnAnyBlend) {
    Dice dice(5);
    for (int round = 0; round < 40; ++round) {
        Terrain terrain = make_terrain(ground());
        Brush brush{Sphere{Vec3d(0), 0.5}, BrushMode::paint};
        const auto voxel = [&] { return must(terrain.snapshot().voxel(Vec3i(0))); };
        for (int layer = 1; layer <= round % 6; ++layer) {
            brush.material = layer;
            brush.strength = 1 / static_cast<float>(layer);
            must(terrain.edit(brush));
        }
        brush.material = dice.whole(0, 7);
        brush.color = Color{0, 254, 128, 255};
        brush.strength = dice.among(std::array{1e-5F, 0.005F, 0.02F, 0.15F, 0.6F});
        for (int stroke = 0; stroke < 255 + 64; ++stroke) {
            const MaterialBlend before = voxel().materials;
            must(terrain.edit(brush));
            const MaterialBlend after = voxel().materials;
            ASSERT_EQ(after.weights[0] + after.weights[1] + after.weights[2] + after.weights[3],
                      255);
            const int gain = after.weight_of(*brush.material) - before.weight_of(*brush.material);
            ASSERT_GE(gain, 0);
            ASSERT_LE(gain, 4 + 1.34F * 255 * brush.strength);
        }
        EXPECT_EQ(voxel().materials.weight_of(*brush.material), 255) << round;
        EXPECT_EQ(voxel().color, brush.color) << round;
    }
}

TEST(Brushes, ReportTheirBoundsAndVolumesByMaterial) {
    for (const Vec3d& far : {Vec3d(0), Vec3d(-4'000'000, 0, 4'000'000)}) {
        Terrain terrain = make_terrain(layered_ground());
        const Sphere ball{far + Vec3d(0.3, -4.5, 0.2), 20};
        const EditResult dug = must(terrain.edit(Brush{ball, BrushMode::remove}));
        EXPECT_NEAR(dug.removed.at(3), ball_volume * 4000, 100);
        EXPECT_NEAR(dug.removed.at(2), std::numbers::pi * (400 * 5 - 125 / 3.0), 60);
        EXPECT_TRUE(dug.added.empty());
        EXPECT_EQ(dug.bounds->min.x, far.x - 21);
        EXPECT_NEAR(height_at(terrain, far.x + 0.3, far.z + 0.2), -24.5, 0.02);
        EXPECT_FALSE(must(terrain.edit(Brush{ball, BrushMode::remove})).bounds);

        const EditResult filled = must(terrain.edit(Brush{.shape = ball, .material = 9}));
        EXPECT_NEAR(filled.added.at(9), ball_volume * 8000, 100);
        EXPECT_EQ(filled.added.size(), 1U);
        EXPECT_EQ(must(terrain.snapshot().raycast({far + Vec3d(0, 50, 0)}))->material, 9);
        EXPECT_EQ(must(terrain.snapshot().raycast({far + Vec3d(23, 50, 0)}))->material, 2);
    }
}

TEST(Brushes, LargerThanATileAreAsExactAsSmallOnes) {
    Terrain terrain = make_terrain(nullptr);
    const EditResult result =
        must(terrain.edit(Brush{Capsule{{-150, -150, 3}, {150, 150, 3}, 9.1}}));
    int inside = 0;
    for (const Vec3i& voxel : VoxelRange{{-160, -160, -7}, {160, 160, 13}}) {
        const double along = std::clamp((voxel.x + voxel.y) / 2.0, -150.0, 150.0);
        inside += glm::distance(Vec3d(voxel), Vec3d(along, along, 3)) < 9.1 ? 1 : 0;
    }
    EXPECT_EQ(result.added.at(0), inside);
    must(terrain.add_viewer({{0, 0, 0}, 400}));
    Host host;
    host.settle(terrain);
    EXPECT_TRUE(host.weld.is_closed());
}

TEST(Brushes, SpareUndiggableMaterials) {
    TerrainSettings settings{.generator = layered_ground(), .threading = {0}};
    settings.edits.undiggable.materials[3] = true;
    Terrain terrain = must(Terrain::create(settings));
    must(terrain.edit(Brush{.shape = Sphere{{}, 12}, .mode = BrushMode::paint, .material = 2}));
    const EditResult dug = must(terrain.edit(Brush{Sphere{{}, 12}, BrushMode::remove}));
    EXPECT_FALSE(dug.removed.contains(3));
    EXPECT_GT(dug.removed.at(2), 1000);
    EXPECT_NEAR(height_at(terrain, 0, 0), -4.5, 0.5);
}

TEST(Brushes, FadeWithStrengthAndFalloffAndBlendSmoothly) {
    const auto heights = [](Brush brush) {
        Terrain terrain = make_terrain(ground());
        brush.shape = Sphere{{0, 0.5, 0}, 10};
        must(terrain.edit(brush));
        return Vec3d(height_at(terrain, 0, 0), height_at(terrain, 7, 0),
                     height_at(terrain, 11, 0)) -
               0.5;
    };
    EXPECT_LT(glm::distance(heights({}), Vec3d(10, std::sqrt(51), 0)), 0.05);
    EXPECT_NEAR(heights({.strength = 0.25F}).x, 2.5, 0.05);
    EXPECT_LT(heights({.falloff = 8}).y, heights({}).y / 2);
    EXPECT_GT(heights({.smoothness = 6}).z, 1);
    EXPECT_LT(glm::distance(heights({.mode = BrushMode::grow, .amount = -2}), Vec3d(-2, -1.1, 0)),
              0.3);
}

TEST(Brushes, SmoothAndFlattenLevelRoughGround) {
    const auto roughness = [](const Terrain& terrain) {
        double most = 0;
        for (int x = -5; x <= 5; ++x) {
            most = std::max(most, std::abs(height_at(terrain, x, 0) - 0.5));
        }
        return most;
    };
    for (const BrushMode mode : {BrushMode::smooth, BrushMode::flatten}) {
        Terrain terrain = make_terrain(ground("5 * (y - 0.5 - 2 * sin(x))"));
        EXPECT_GT(roughness(terrain), 1.8);
        const double outside = height_at(terrain, 18, 0);
        for (int stroke = 0; stroke < 6; ++stroke) {
            must(terrain.edit(Brush{Sphere{{0, 0.5, 0}, 16}, mode}));
        }
        EXPECT_LT(roughness(terrain), 0.25);
        EXPECT_EQ(height_at(terrain, 18, 0), outside);
    }
}

TEST(Brushes, KeepADistanceFieldWhenBuildingInEmptySpace) {
    Terrain terrain = make_terrain(nullptr);
    must(terrain.edit(Brush{Sphere{{}, 5}}));
    for (int stroke = 0; stroke < 12; ++stroke) {
        must(terrain.edit(Brush{.shape = Sphere{{}, 24}, .mode = BrushMode::grow, .falloff = 0}));
        must(terrain.edit(
            Brush{.shape = Sphere{{}, 24}, .mode = BrushMode::smooth, .strength = 0.2F}));
    }
    for (const Vec3& point : Dice(1).points(50, 1)) {
        const Vec3d direction = glm::normalize(point);
        const RayHit hit = *must(terrain.snapshot().raycast({direction * 40.0, -direction}));
        EXPECT_NEAR(glm::length(hit.position), 16.5, 1.5);
        EXPECT_NEAR(glm::length(must(terrain.snapshot().distance(hit.position)).gradient), 1, 0.3);
    }
}

TEST(Brushes, RunAGraphOnTheDistanceThatIsThere) {
    Terrain terrain = make_terrain(ground());
    const GraphShape::Pointer lift = graph_shape("given - 0.5 * max(0, 1 - x^2)", 1);
    const Transform quarter_turn{{0, 0, 0}, {{{0, 0, 8}, {0, 8, 0}, {-8, 0, 0}}}};
    must(terrain.edit(Brush{lift, BrushMode::replace, quarter_turn}));
    EXPECT_NEAR(height_at(terrain, 4, 0), 4.5, 0.01);
    EXPECT_NEAR(height_at(terrain, 0, 4), 3.5, 0.01);
    EXPECT_EQ(height_at(terrain, 10, 0), 0.5);
}

TEST(Edits, SetCopyAndPasteEveryChannel) {
    Terrain terrain = make_terrain(ground());
    const Voxel odd{-2.5, 700, {{4, 9, 4, 4}, {200, 55, 0, 0}}, {1, 2, 3, 4}, 0xfedcba98};
    must(terrain.edit(
        SetVoxel{{-17, 3, 15}, odd.sdf, odd.type, odd.materials, odd.color, odd.data}));
    must(terrain.edit(Attach{{-17, 3, 15}, std::string("a\0b", 3)}));
    EXPECT_TRUE(must(terrain.snapshot().voxel({-17, 3, 15})) == odd);
    EXPECT_EQ(must(terrain.snapshot().attachment({-17, 3, 15})), std::string("a\0b", 3));
    EXPECT_EQ(must(terrain.snapshot().attachment({-17, 3, 14})), "");

    for (const bool skip_air : {true, false}) {
        Paste paste = must(terrain.snapshot().copy({{-20, 2, 10}, {-10, 9, 20}}, skip_air));
        paste.position = {100, -30, 0};
        must(terrain.edit(paste));
        EXPECT_TRUE(must(terrain.snapshot().voxel({103, -29, 5})) == odd);
        EXPECT_EQ(must(terrain.snapshot().voxel({109, -24, 9})).sdf, skip_air ? -24.5F : 7.5F);
    }
}

TEST(Edits, AllUndoneGiveTheUntouchedWorldAndRedoneTheEditedOne) {
    Dice dice(2);
    Terrain terrain = make_terrain(compiled(planet_graph()));
    const Box area = cube_around({0, 48, 0}, 32);
    std::vector<Snapshot> steps{terrain.snapshot()};
    for (int step = 0; step < 30; ++step) {
        terrain.begin_undo_group();
        must(terrain.edit(SetVoxel{.position = {0, 48, 0}, .data = step + 1}));
        for (int stroke = dice.whole(0, 3); stroke > 0; --stroke) {
            must(terrain.edit(random_edit(dice, area.center() + Vec3d(dice.point(12)))));
        }
        EXPECT_TRUE(fails_with(terrain.undo(), {"group is open"}));
        must(terrain.end_undo_group());
        steps.push_back(terrain.snapshot());
    }
    for (std::size_t step = steps.size() - 1; step > 0; --step) {
        ASSERT_TRUE(must(terrain.undo()));
        ASSERT_TRUE(same_voxels(terrain.snapshot(), steps[step - 1], area));
    }
    EXPECT_FALSE(must(terrain.undo()));
    EXPECT_EQ(terrain.stats().edited_blocks, 0U);
    while (must(terrain.redo())) {
    }
    EXPECT_TRUE(same_voxels(terrain.snapshot(), steps.back(), area));
    must(terrain.undo());
    must(terrain.edit(Brush{Sphere{area.center() + 20.0, 3}}));
    EXPECT_FALSE(must(terrain.redo()));
}

TEST(Edits, ForgetTheOldestStepsAndNeverHalfOfOne) {
    Terrain terrain = must(Terrain::create({.threading = {0}, .edits = {.undo_bytes = 100'000}}));
    const auto build = [&](int first, int last) {
        for (int i = first; i < last; ++i) {
            must(terrain.edit(Brush{Sphere{{32.0 * i, 0, 0}, 4}}));
            ASSERT_LE(terrain.stats().undo_bytes, 100'000U);
        }
    };
    build(0, 40);
    int undone = 0;
    while (must(terrain.undo())) {
        ++undone;
    }
    EXPECT_TRUE(undone > 2 && undone < 20) << undone;
    terrain.begin_undo_group();
    build(40, 80);
    must(terrain.end_undo_group());
    EXPECT_FALSE(must(terrain.undo()));
    EXPECT_TRUE(fails_with(terrain.end_undo_group(), {"no undo group"}));
}

TEST(Edits, ReplayFromTextToTheSameBits) {
    Dice dice(3);
    Terrain here = make_terrain(compiled(planet_graph()));
    Terrain there = make_terrain(compiled(planet_graph(), {.simd = SimdLevel::scalar}));
    const ShapeLibrary library{{"gem", unit_shapes()[4]}};
    for (int step = 0; step < 150; ++step) {
        const Edit edit = random_edit(dice, Vec3d(0, 48, 0) + Vec3d(dice.point(14)));
        const ShapeLibrary& shapes = step % 2 == 0 ? library : ShapeLibrary();
        const std::string text = must(edit_to_json(edit, shapes));
        ASSERT_EQ(text.find('\n'), std::string::npos);
        const EditResult result = must(here.edit(edit));
        ASSERT_EQ(must(there.edit(must(edit_from_json(text, shapes)))).removed, result.removed);
    }
    EXPECT_TRUE(same_voxels(here.snapshot(), there.snapshot(), cube_around({0, 48, 0}, 32)));
    EXPECT_LT(must(edit_to_json(Brush{library.at("gem")}, library)).size(), 80U);
    EXPECT_TRUE(fails_with(edit_from_json(R"({"op": "mesh", "file": "a.obj"})"), {"ShapeLibrary"}));
    EXPECT_TRUE(fails_with(edit_from_json(R"({"karst": 2, "op": "box"})"), {"format 2"}));
}

TEST(Edits, ThatMakeNoSenseAreRefusedAndChangeNothing) {
    const double nan = std::nan("");
    const Transform flat{{}, {{{1, 0, 0}, {2, 0, 0}, {0, 0, 1}}}};
    const std::vector<std::pair<Edit, std::string_view>> cases{
        {Brush{Sphere{{}, -1}}, "radius is -1"},
        {Brush{Sphere{{}, nan}}, "radius"},
        {Brush{Sphere{{0, nan, 0}}}, "not a number"},
        {Brush{Path{{{}, {{nan, 0, 0}}}}}, "not a number"},
        {Brush{Sphere{{}, 257}}, "limit is 512"},
        {Brush{Sphere{{9e6, 0, 0}}}, "8388608"},
        {Brush{Box{Vec3d(1), Vec3d(0)}}, "min below max"},
        {Brush{Path{}}, "0 points"},
        {Brush{MeshShape::Pointer()}, "null"},
        {Brush{.transform = flat}, "singular"},
        {Brush{.transform = placed({}, nan)}, "singular"},
        {Brush{.transform = {{nan, 0, 0}}}, "not a number"},
        {Brush{.strength = NAN}, "strength"},
        {Brush{.normal = Vec3d(0)}, "normal"},
        {Brush{.mode = BrushMode::paint}, "nothing to paint"},
        {SetVoxel{.sdf = NAN}, "NaN"},
        {SetVoxel{.materials = MaterialBlend{{}, {1, 2, 3, 4}}}, "255"},
        {SetVoxel{}, "nothing is set"},
        {Paste{}, "no voxels"},
        {Paste{.voxels = std::make_shared<VoxelBuffer>(Vec3i(2)), .mask = {true}}, "mask"},
        {Freeze{{Vec3d(0), Vec3d(600)}}, "512"},
        {Attach{{}, std::string(2 << 20, 'a')}, "1048576"}};
    Terrain terrain = make_terrain(ground());
    for (const auto& [edit, part] : cases) {
        EXPECT_TRUE(fails_with(terrain.edit(edit), {part}));
    }
    EXPECT_EQ(terrain.stats().edited_blocks, 0U);
    EXPECT_FALSE(must(terrain.undo()));
}

TEST(Brushes, PaintAColourThatReachesTheMeshesAndGoesWithUndo) {
    Terrain terrain = make_terrain(compiled(formula_graph("y - 0.5")));
    must(terrain.add_viewer({{0, 4, 0}, 200}));
    const Color red{200, 10, 30};
    must(terrain.edit(
        Brush{.shape = Sphere{{0, 0, 0}, 40}, .mode = BrushMode::paint, .color = red}));
    Host host;
    host.settle(terrain);
    std::set<int> painted_lods;
    for (const auto& [key, chunk] : host.chunks) {
        const Mesh& mesh = *chunk.mesh;
        ASSERT_TRUE(mesh.colors.empty() || mesh.colors.size() == mesh.positions.size());
        for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
            const float distance = glm::length(Vec3(chunk.origin) + mesh.positions[i]);
            const Color color = mesh.colors.empty() ? Color{} : mesh.colors[i];
            if (std::abs(distance - 40) > 8) {
                ASSERT_EQ(color, distance < 40 ? red : Color{}) << distance;
            }
            if (color == red) {
                painted_lods.insert(key.lod);
            }
        }
    }
    EXPECT_GT(painted_lods.size(), 1U);

    must(terrain.undo());
    host.settle(terrain);
    EXPECT_TRUE(
        host.shows_the_same_as(fresh_load(compiled(formula_graph("y - 0.5")), {{{0, 4, 0}, 200}})));
}

}  // namespace
}  // namespace karst::test
