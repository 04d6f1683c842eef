#include <thread>

#include "support/busy_thread.hpp"
#include "support/host.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

/// The meshes of the same edits on a terrain that had no viewer while they were made.
Host rebuilt(const std::shared_ptr<const Generator>& generator, const std::vector<Edit>& edits,
             const Viewer& viewer = on_top) {
    Terrain terrain = make_terrain(generator);
    for (const Edit& edit : edits) {
        must(terrain.edit(edit));
    }
    must(terrain.add_viewer(viewer));
    Host host;
    host.settle(terrain);
    return host;
}

TEST(LiveEdits, AtACornerOfEightChunksAppearInOneGroup) {
    Terrain terrain = make_terrain(compiled(formula_graph("y - 100")));
    must(terrain.add_viewer({{0, 0, 0}, 200}));
    Host host;
    host.settle(terrain);
    for (const double radius : {4, 6}) {
        must(terrain.edit(Brush{Sphere{{}, radius}, BrushMode::remove}));
        EXPECT_FALSE(terrain.is_ready(cube_around({}, 2)));
        EXPECT_TRUE(terrain.is_ready(cube_around({0, 100, 0}, 2)));
        Update update;
        while ((update = terrain.update()).groups.empty()) {
            ASSERT_TRUE(terrain.work());
        }
        ASSERT_EQ(update.groups.size(), 1U);
        EXPECT_EQ(update.groups[0].added.size(), 8U);
        EXPECT_TRUE(terrain.is_ready(cube_around({}, 2)));
    }
}

TEST(LiveEdits, KeepAppearingForAPlayerWhoNeverStopsDigging) {
    Terrain terrain = make_terrain(compiled(planet_graph()));
    must(terrain.add_viewer(on_top));
    Host host;
    host.settle(terrain);
    host.expects_closed = true;
    host.group_count = 0;
    for (int frame = 0; frame < 200; ++frame) {
        must(terrain.edit(
            Brush{Sphere{{0, 48, 0}, 5}, frame % 2 == 0 ? BrushMode::remove : BrushMode::add}));
        terrain.work();
        host.apply(terrain.update());
    }
    EXPECT_GT(host.group_count, 10);
}

TEST(LiveEdits, WithTasksInFlightKeepTheSurfaceClosedAndEndAsARebuildWould) {
    Dice dice(1);
    const std::shared_ptr<const Generator> planet = compiled(planet_graph());
    Terrain terrain = make_terrain(planet, 3);
    Viewer viewer = on_top;
    const ViewerId id = must(terrain.add_viewer(viewer));
    Host host;
    host.settle(terrain);
    host.expects_closed = true;
    std::vector<Edit> edits;
    while (edits.size() < 1000) {
        const Vec3d border = glm::round(Vec3d(glm::normalize(dice.point(1))) * 3.0) * 16.0;
        edits.push_back(random_edit(dice, border + Vec3d(dice.point(3))));
        must(terrain.edit(edits.back()));
        if (dice.one_in(30)) {
            viewer.position = border;
            must(terrain.set_viewer(id, viewer));
        }
        ASSERT_NO_FATAL_FAILURE(host.apply(terrain.update()));
    }
    host.settle(terrain);
    EXPECT_TRUE(host.shows_the_same_as(rebuilt(planet, edits, viewer)));
}

TEST(LiveEdits, JustOutsideAChunkReachTheNormalsOnItsBorder) {
    const std::shared_ptr<const Generator> plain = compiled(formula_graph("y - 5.5"));
    const Viewer viewer{{16, 8, 8}, 40};
    Terrain terrain = make_terrain(plain);
    must(terrain.add_viewer(viewer));
    Host host;
    host.settle(terrain);
    std::vector<Edit> edits;
    for (const int x : {17, 15}) {
        must(terrain.edit(edits.emplace_back(SetVoxel{{x, 5, x - 8}, -3.0F})));
        host.settle(terrain);
        EXPECT_TRUE(host.shows_the_same_as(rebuilt(plain, edits, viewer))) << x;
    }
}

TEST(LiveEdits, GiveTheSameTunnelsWithPruningOnAndOff) {
    const auto rock = [](bool prunes) {
        Graph graph = formula_graph("(y - 9 * hills) * 3");
        graph.add("hills", "Noise3D", {{"period", 30}, {"octaves", 2}});
        return compiled(graph, {.range_analysis = prunes});
    };
    std::vector<Edit> edits;
    for (int step = 0; step < 50; ++step) {
        for (std::size_t shape = 0; shape < unit_shapes().size(); ++shape) {
            const Vec3d at(step * 2.4 - 60, -3.2 * step, 14.0 * static_cast<double>(shape) - 40);
            edits.emplace_back(Brush{unit_shapes()[shape], BrushMode::remove, placed(at, 5)});
        }
        edits.emplace_back(Brush{Sphere{{step * 2.4 - 60, -3.2 * step, -33}, 8},
                                 static_cast<BrushMode>(4 + step % 3)});
    }
    const Viewer deep{{0, -80, 0}, 130};
    EXPECT_TRUE(
        rebuilt(rock(true), edits, deep).shows_the_same_as(rebuilt(rock(false), edits, deep)));
}

TEST(LiveEdits, AreTheSameOnLoadedHalfLoadedAndUnloadedGroundAndShowFromAfar) {
    const std::shared_ptr<const Generator> planet = compiled(planet_graph());
    std::vector<Snapshot> results;
    for (const int tasks : {0, 25, 10'000}) {
        Terrain terrain = make_terrain(planet);
        must(terrain.add_viewer(on_top));
        for (int task = 0; task < tasks && terrain.work(); ++task) {
        }
        Dice dice(2);
        for (int step = 0; step < 40; ++step) {
            must(terrain.edit(random_edit(dice, on_top.position + Vec3d(dice.point(20)))));
        }
        results.push_back(terrain.snapshot());
        EXPECT_TRUE(same_voxels(results.front(), results.back(), cube_around(on_top.position, 36)));
    }
    const Host far = rebuilt(nullptr, {Brush{Sphere{{900, 3, -5}, 40}}});
    EXPECT_EQ(far.chunks.begin()->first.lod, 3);
    EXPECT_TRUE(far.weld.is_closed());
    EXPECT_NEAR(far.weld.volume() / 268'000, 1, 0.08);
}

TEST(LiveEdits, QueueWorkByTheChunkWhileTheWorkersAreStalled) {
    Terrain terrain =
        must(Terrain::create({compiled(planet_graph()), small_lods, {0}, {.undo_bytes = 0}}));
    must(terrain.add_viewer(on_top));
    Host().settle(terrain);
    const TerrainStats before = terrain.stats();
    Dice dice(3);
    for (int step = 0; step < 10'000; ++step) {
        must(terrain.edit(
            SetVoxel{Vec3i(on_top.position) + Vec3i(dice.point(10)), dice.real(-1, 1)}));
    }
    EXPECT_LT(terrain.stats().edit_bytes, 100'000U);
    std::ignore = terrain.wait_until_idle();
    EXPECT_LT(terrain.stats().built_chunks - before.built_chunks, 40U);
    EXPECT_EQ(terrain.stats().plans - before.plans, 0U);
}

/// Flat ground, all in full detail, that has been shown.
struct Lawn {
    Terrain terrain = make_terrain(compiled(formula_graph("y - 5.5")), 0, {16, 2, 180, 0});
    ViewerId viewer = must(terrain.add_viewer({{0, 8, 0}, 180}));
    Host host;

    Lawn() { host.settle(terrain); }

    /// Frames of one task each, up to 1,000. Returns how many it took.
    int frames_until_ready(
        const Box& area, const std::function<void()>& each_frame = [] {}) {
        int frames = 0;
        for (; !terrain.is_ready(area) && frames < 1000; ++frames) {
            each_frame();
            terrain.work();
            host.apply(terrain.update());
        }
        return frames;
    }
};

TEST(LiveEdits, DoNotWaitForALargeOneElsewhere) {
    Lawn lawn;
    const Box field{{-140, 0, -100}, {-10, 9, 100}};
    must(lawn.terrain.edit(Brush{field}));
    lawn.terrain.work();
    must(lawn.terrain.edit(Brush{Sphere{{72, 5, 8}, 3}, BrushMode::remove}));
    EXPECT_LT(lawn.frames_until_ready(cube_around({72, 5, 8}, 3)), 10);
    EXPECT_FALSE(lawn.terrain.is_ready(field));
    EXPECT_GT(lawn.frames_until_ready(field), 100);
    EXPECT_TRUE(lawn.terrain.is_ready(field));
}

TEST(LiveEdits, AndNewGroundDoNotWaitForASliderElsewhere) {
    Lawn lawn;
    Modifier slab{Box{{-140, 0, -100}, {-10, 9, 100}}};
    const ModifierId id = must(lawn.terrain.add_modifier(slab));
    const auto slide = [&] {
        slab.transform.origin.y += 0.001;
        must(lawn.terrain.set_modifier(id, slab));
    };
    must(lawn.terrain.edit(Brush{Sphere{{72, 5, 8}, 3}, BrushMode::remove}));
    EXPECT_LT(lawn.frames_until_ready(cube_around({72, 5, 8}, 3), slide), 10);
    must(lawn.terrain.add_viewer({{400, 8, 0}, 20}));
    EXPECT_LT(lawn.frames_until_ready(cube_around({400, 5, 0}, 3), slide), 40);
}

TEST(LiveEdits, ASliderOnTheWholeGeneratorShowsWhileItMoves) {
    const Viewer viewer{on_top.position, 200};
    Terrain terrain = make_terrain(compiled(planet_graph()));
    must(terrain.add_viewer(viewer));
    Host host;
    host.settle(terrain);
    host.expects_closed = true;
    host.group_count = 0;
    GraphGenerator::Pointer planet = compiled(planet_graph());
    for (int frame = 0; frame < 100; ++frame) {
        planet = must(planet->with_parameters({{"radius", 48 - frame * 0.05}}));
        terrain.set_generator(planet);
        for (int task = 0; task < 10; ++task) {
            terrain.work();
        }
        host.apply(terrain.update());
    }
    EXPECT_GE(host.group_count, 3);
    host.settle(terrain);
    EXPECT_TRUE(host.shows_the_same_as(fresh_load(planet, {viewer})));
}

TEST(LiveEdits, DoNotPileUpForAHostThatCollectsNothing) {
    Lawn lawn;
    std::vector<Edit> edits;
    for (int step = 0; step < 50; ++step) {
        must(lawn.terrain.edit(
            edits.emplace_back(SetVoxel{{8, 5, 8}, -1.0F - static_cast<float>(step)})));
        while (lawn.terrain.work()) {
        }
    }
    EXPECT_EQ(lawn.terrain.stats().pending_groups, 2U);
    lawn.host.settle(lawn.terrain);
    EXPECT_TRUE(lawn.terrain.is_ready(cube_around({8, 5, 8}, 1)));
}

TEST(LiveEdits, NeverShowHalfDoneInASnapshotOnAnotherThread) {
    Terrain terrain = make_terrain(nullptr, 1);
    const BusyThread reader([&] {
        const Snapshot world = terrain.snapshot();
        EXPECT_EQ(must(world.voxel({-1, 0, 0})).data, must(world.voxel({0, 0, 0})).data);
    });
    for (std::uint32_t step = 1; step < 2000; ++step) {
        const auto pair = std::make_shared<VoxelBuffer>(Vec3i(2, 1, 1));
        pair->data.fill(step);
        must(terrain.edit(Paste{{-1, 0, 0}, pair, {.data = true}}));
    }
}

}  // namespace
}  // namespace karst::test
