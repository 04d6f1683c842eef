#include <thread>

#include "karst/streaming/save.hpp"
#include "support/environment.hpp"
#include "support/fields.hpp"
#include "support/fragile_folder.hpp"
#include "support/host.hpp"
#include "support/random_edits.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {
namespace {

const Viewer nearsighted{{0, 50, 0}, 300};
const Box area = cube_around(nearsighted.position, 30);

Terrain saved_terrain(std::shared_ptr<Store> store, int threads = 1, SaveSettings save = {},
                      const Graph& graph = planet_graph()) {
    save.store = std::move(store);
    return must(Terrain::create(
        {.generator = compiled(graph), .lod = small_lods, .threading = {threads}, .save = save}));
}

void sculpt(Terrain& terrain, unsigned seed, const Vec3d& center = nearsighted.position) {
    Dice dice(seed);
    for (int step = 0; step < 40; ++step) {
        must(terrain.edit(random_edit(dice, center + Vec3d(dice.point(16)))));
    }
    must(terrain.edit(Attach{Vec3i(center), "chest"}));
}

Snapshot sculpted(unsigned seed, const Vec3d& center = nearsighted.position) {
    Terrain terrain = make_terrain(compiled(planet_graph(center - nearsighted.position)));
    sculpt(terrain, seed, center);
    return terrain.snapshot();
}

TEST(SavingDeathTest, KeepsEditsThroughAnExitWithNoCleanUp) {
    GTEST_FLAG_SET(death_test_style, "fast");
    const TemporaryFolder folder;
    // Where there is no fork(), the child runs this test from its start, with a folder of its own.
    const char* const variable = "KARST_SAVE_OF_THE_PARENT";
    if (std::getenv(variable) == nullptr) {
        set_variable(variable, folder.path.string());
    }
    const auto play_and_vanish = [&] {
        Terrain terrain = saved_terrain(must(open_save(std::getenv(variable))), 0);
        sculpt(terrain, 1);
        must(terrain.commit_and_wait());
        sculpt(terrain, 2);
        std::_Exit(7);
    };
    EXPECT_EXIT(play_and_vanish(), testing::ExitedWithCode(7), "");
    set_variable(variable, "");
    EXPECT_TRUE(
        same_voxels(saved_terrain(must(open_save(folder.path)), 0).snapshot(), sculpted(1), area));
}

TEST(Saving, KeepsAPlayersEditsOnTopOfShippedOnesAndLeavesThoseAlone) {
    const Vec3i lone_chest(900, 0, 0);
    const std::shared_ptr<Store> shipped = make_memory_store();
    {
        Terrain author = saved_terrain(shipped, 0);
        sculpt(author, 1);
        must(author.edit(Attach{lone_chest, "gold"}));
    }
    const auto folder = std::make_shared<FragileFolder>();
    {
        Terrain player = saved_terrain(layer_stores(shipped, must(open_save(folder))), 0);
        sculpt(player, 2);
        must(player.edit(Attach{lone_chest, ""}));  // It leaves nothing in that block.
    }
    Terrain both = make_terrain(compiled(planet_graph()));
    sculpt(both, 1);
    sculpt(both, 2);
    const Snapshot reopened =
        saved_terrain(layer_stores(shipped, must(open_save(folder))), 0).snapshot();
    EXPECT_TRUE(same_voxels(reopened, both.snapshot(), area));
    EXPECT_EQ(must(reopened.attachment(lone_chest)), "");
    const Snapshot untouched = saved_terrain(shipped, 0).snapshot();
    EXPECT_TRUE(same_voxels(untouched, sculpted(1), area));
    EXPECT_EQ(must(untouched.attachment(lone_chest)), "gold");
}

TEST(Saving, KnowsAGeneratorByItsOwnFingerprint) {
    struct Versioned final : Generator {
        explicit Versioned(std::uint64_t number) : version(number) {}
        void sample(std::span<const Vec3> /*points*/, VoxelBuffer& /*out*/) const override {}
        [[nodiscard]] std::optional<std::uint64_t> fingerprint() const override { return version; }
        std::uint64_t version;
    };
    const std::shared_ptr<Store> store = make_memory_store();
    const auto warnings_with = [&](std::uint64_t version) {
        Terrain terrain = must(Terrain::create({.generator = std::make_shared<Versioned>(version),
                                                .threading = {0},
                                                .save = {store}}));
        must(terrain.edit(Attach{Vec3i(0), "chest"}));
        return terrain.update().warnings.size();
    };
    EXPECT_EQ(warnings_with(1), 0);
    EXPECT_EQ(warnings_with(1), 0);
    EXPECT_EQ(warnings_with(2), 1);
}

TEST(Saving, KeepsEditsAndHostDataThroughAPlainDestructorInEveryOctant) {
    for (int octant = 0; octant < 8; ++octant) {
        const Vec3d sign = Vec3d(octant & 1, octant >> 1 & 1, octant >> 2) * 2.0 - 1.0;
        const Vec3d center = sign * (octant % 3 == 0 ? 4'000'256.0 : 512.0);
        const Graph graph = planet_graph(center - nearsighted.position);
        const auto folder = std::make_shared<FragileFolder>();
        {
            Terrain terrain = saved_terrain(must(open_save(folder)), octant % 2, {}, graph);
            sculpt(terrain, 3, center);
            must(terrain.set_world_data("day 12"));
        }
        Dice dice(1);
        const auto left = std::make_shared<FragileFolder>(folder->after_power_loss(dice));
        Terrain terrain = saved_terrain(must(open_save(left)), 0, {}, graph);
        EXPECT_TRUE(same_voxels(terrain.snapshot(), sculpted(3, center), cube_around(center, 30)));
        EXPECT_EQ(must(terrain.snapshot().attachment(center)), "chest");
        EXPECT_EQ(must(terrain.world_data()), "day 12");
        EXPECT_TRUE(terrain.update().warnings.empty());
    }
}

TEST(Saving, GivesAViewerWhoLeavesAndReturnsOnASlowDiskTheWorldThatNeverUnloaded) {
    const auto folder = std::make_shared<FragileFolder>();
    folder->on_access = [](const std::string& /*file*/, bool changes) {
        std::this_thread::sleep_for(std::chrono::microseconds(changes ? 100 : 20));
    };
    Terrain terrain = saved_terrain(must(open_save(folder)), 2, {.autosave = Seconds(0)});
    Terrain reference = make_terrain(compiled(planet_graph()));
    const ViewerId id = must(terrain.add_viewer(nearsighted));
    must(reference.add_viewer(nearsighted));
    Host host;
    Dice dice(4);
    int unloads = 0;
    for (int step = 0; step < 150; ++step) {
        const Edit edit = random_edit(dice, nearsighted.position + Vec3d(dice.point(16)));
        const bool undoes = dice.one_in(5);
        for (Terrain* const each : {&terrain, &reference}) {
            must(undoes ? each->undo().map([](bool) { return EditResult(); }) : each->edit(edit));
        }
        must(terrain.move_viewer(id, {9000, 0, 0}));
        host.apply(terrain.update());
        if (dice.one_in(8)) {
            host.settle(terrain);
            must(terrain.commit_and_wait());
            unloads += terrain.stats().edit_bytes == 0 ? 1 : 0;
        }
        must(terrain.set_viewer(id, nearsighted));
        host.apply(terrain.update());
    }
    host.settle(terrain);
    Host expected;
    expected.settle(reference);
    EXPECT_TRUE(host.shows_the_same_as(expected));
    EXPECT_TRUE(same_voxels(terrain.snapshot(), reference.snapshot(), area));
    EXPECT_GT(unloads, 5);
}

TEST(Saving, ShowsDistantEditsWithoutReadingLodZeroOrUsingTheHostsThread) {
    const auto folder = std::make_shared<FragileFolder>();
    const Graph sky = formula_graph("y + 5000");
    must(saved_terrain(must(open_save(folder)), 1, {}, sky).edit(Brush{Sphere{{0, 200, 0}, 30}}));
    std::atomic<int> reads = 0;
    folder->on_access = [&, host_thread = std::this_thread::get_id()](const std::string& file,
                                                                      bool) {
        EXPECT_FALSE(file.starts_with("lod0"));
        EXPECT_TRUE(!file.starts_with("lod") || std::this_thread::get_id() != host_thread);
        reads += file.starts_with("lod") ? 1 : 0;
    };
    Terrain terrain = saved_terrain(must(open_save(folder)), 1, {}, sky);
    must(terrain.add_viewer({{0, 700, 0}, 600}));
    Host host;
    host.settle(terrain);
    EXPECT_NEAR(host.weld.volume() / 113'000, 1, 0.1);
    EXPECT_GT(reads, 0);
}

TEST(Saving, GoesOnInTheBackgroundAndSavesTheMomentOfTheCall) {
    Gate gate;
    gate.set_open(true);
    const auto folder = std::make_shared<FragileFolder>();
    folder->on_access = [&](const std::string& /*file*/, bool changes) {
        changes ? gate.pass() : void();
    };
    Terrain terrain = saved_terrain(must(open_save(folder)), 1, {.commit_on_close = false});
    must(terrain.add_viewer(nearsighted));
    sculpt(terrain, 5);
    gate.set_open(false);
    const std::uint64_t number = must(terrain.commit());
    gate.wait_until_holding(1);

    sculpt(terrain, 6);
    EXPECT_FALSE(terrain.wait_until_idle().committed);
    gate.set_open(true);
    while (terrain.update().committed != number) {
        std::this_thread::yield();
    }
    EXPECT_GT(terrain.stats().unsaved_blocks, 0U);
    EXPECT_TRUE(same_voxels(saved_terrain(must(open_save(folder, SaveAccess::read))).snapshot(),
                            sculpted(5), area));
}

TEST(Saving, HoldsTheEditsOfAFailedCommitForTheNext) {
    const auto folder = std::make_shared<FragileFolder>();
    Terrain terrain = saved_terrain(must(open_save(folder)), 0, {.autosave = Seconds(0)});
    sculpt(terrain, 7);
    folder->changes_left = 5;
    EXPECT_TRUE(fails_with(terrain.commit_and_wait(), {"No space left"}));
    EXPECT_TRUE(same_voxels(terrain.snapshot(), sculpted(7), area));

    folder->changes_left = -1;
    EXPECT_EQ(terrain.update().errors.size(), 1U);  // And autosave tries again.
    while (terrain.work()) {
    }
    EXPECT_TRUE(terrain.update().committed);
    EXPECT_TRUE(same_voxels(saved_terrain(must(open_save(folder, SaveAccess::read))).snapshot(),
                            sculpted(7), area));
    EXPECT_TRUE(fails_with(make_terrain(nullptr).commit(), {"no store"}));
}

TEST(Saving, NeverRegeneratesOrOverwritesADamagedBlock) {
    auto folder = std::make_shared<FragileFolder>();
    must(saved_terrain(must(open_save(folder))).edit(Brush{Sphere{{8, 56, 8}, 3}}));
    FragileFolder::Files files = folder->files();
    files.at("lod0_0_0_0.1.region")[20] ^= 1;
    folder = std::make_shared<FragileFolder>(files);

    Terrain terrain = saved_terrain(must(open_save(folder)));
    must(terrain.add_viewer(nearsighted));
    const Update update = terrain.wait_until_idle();
    ASSERT_FALSE(update.errors.empty());
    EXPECT_TRUE(mentions(update.errors[0].message, {"lod0_0_0_0.1.region", "0,48,0", "--repair"}));
    EXPECT_TRUE(fails_with(terrain.snapshot().voxel({8, 56, 8}), {"checksum"}));
    EXPECT_TRUE(fails_with(terrain.edit(Brush{Sphere{{0, 56, 8}, 5}}), {"checksum"}));
    EXPECT_EQ(terrain.stats().unsaved_blocks, 0U);
    must(terrain.edit(Brush{Sphere{{200, 56, 8}, 5}}));
    must(terrain.commit_and_wait());
    EXPECT_EQ(must(check_save(folder)).damage.size(), 1U);
}

TEST(Saving, WarnsOfAnotherGeneratorAndCanKeepWhatTheOldOneMade) {
    const std::shared_ptr<Store> store = make_memory_store();
    float old_distance = 0;
    {
        Terrain terrain = saved_terrain(store, 1, {.keep_generated = true});
        must(terrain.add_viewer(nearsighted));
        must(terrain.edit(SetVoxel{{1, 48, 0}, 20.0F}));
        old_distance = must(terrain.snapshot().voxel({0, 48, 0})).sdf;
        Host host;
        host.settle(terrain);
        host.expects_closed = true;
        must(terrain.commit_and_wait());
        host.settle(terrain);
    }
    Terrain terrain = saved_terrain(store, 0, {}, formula_graph("y"));
    EXPECT_TRUE(mentions(terrain.update().warnings.at(0), {"another generator"}));
    EXPECT_NEAR(must(terrain.snapshot().voxel({0, 48, 0})).sdf, old_distance, 0.005);
    EXPECT_EQ(must(terrain.snapshot().voxel({1, 48, 0})).sdf, 20);
    EXPECT_EQ(must(terrain.snapshot().voxel({0, -48, 0})).sdf, -48);
}

/// It has shown the planet's top, and will keep it.
Terrain keeping_terrain(std::shared_ptr<Store> store, int threads = 0) {
    Terrain terrain = saved_terrain(std::move(store), threads,
                                    {.commit_on_close = false, .keep_generated = true});
    must(terrain.add_viewer(nearsighted));
    Host().settle(terrain);
    return terrain;
}

float distance_at(const Terrain& terrain, const Vec3i& voxel) {
    return must(terrain.snapshot().voxel(voxel)).sdf;
}

TEST(KeptGround, LeavesOutOfACommitWhatWasEditedAfterIt) {
    const std::shared_ptr<Store> store = make_memory_store();
    Terrain terrain = keeping_terrain(store);
    const float untouched = distance_at(terrain, {2, 48, 0});
    must(terrain.edit(SetVoxel{{1, 48, 0}, 20.0F}));
    must(terrain.set_world_data("one ore"));
    const std::uint64_t number = must(terrain.commit());
    must(terrain.edit(SetVoxel{{2, 48, 0}, 30.0F}));
    must(terrain.set_world_data("two ores"));
    ASSERT_TRUE(terrain.work());
    ASSERT_EQ(terrain.update().committed, number);

    const Terrain saved = saved_terrain(store, 0, {.commit_on_close = false}, formula_graph("y"));
    EXPECT_EQ(must(saved.world_data()), "one ore");
    EXPECT_EQ(distance_at(saved, {1, 48, 0}), 20);
    EXPECT_NEAR(distance_at(saved, {2, 48, 0}), untouched, 0.005);
    EXPECT_EQ(distance_at(terrain, {2, 48, 0}), 30);

    // Only the later edit is left to save: its block, since the coarser ones are not made yet.
    EXPECT_EQ(terrain.stats().unsaved_blocks, 1U);
    must(terrain.commit_and_wait());
    EXPECT_EQ(distance_at(saved_terrain(store, 0, {.commit_on_close = false}), {2, 48, 0}), 30);
}

TEST(KeptGround, IsWhatWasShownAndNotWhatTheWorldHasBecome) {
    const std::shared_ptr<Store> store = make_memory_store();
    Terrain terrain = keeping_terrain(store);
    const float shown = distance_at(terrain, {0, 48, 0});
    terrain.set_generator(compiled(formula_graph("y + 100")));
    must(terrain.add_modifier({Sphere{{0, 48, 0}, 9}}));
    must(terrain.commit_and_wait());
    EXPECT_NEAR(distance_at(terrain, {0, 48, 0}), shown, 0.005);
    EXPECT_NEAR(distance_at(saved_terrain(store, 0, {}, formula_graph("y")), {0, 48, 0}), shown,
                0.005);
}

TEST(KeptGround, DoesNotBringBackWhatWasSeenToVanish) {
    Terrain terrain = keeping_terrain(make_memory_store());
    terrain.set_generator(compiled(formula_graph("y + 100")));
    std::ignore = terrain.wait_until_idle();
    must(terrain.commit_and_wait());
    EXPECT_EQ(distance_at(terrain, {0, 48, 0}), 148);
}

TEST(KeptGround, SurvivesACommitThatWasAskedForWhileItWasBeingFrozen) {
    Gate gate;
    std::atomic<bool> holds = false;
    const auto held = std::make_shared<Field>([&](const Vec3& point) {
        if (holds) {
            gate.pass();
        }
        return point.y - 47.5F;
    });
    const std::shared_ptr<Store> store = make_memory_store();
    {
        Terrain terrain = must(Terrain::create(
            {.generator = held,
             .lod = small_lods,
             .threading = {1},
             .save = {.store = store, .commit_on_close = false, .keep_generated = true}}));
        must(terrain.add_viewer({{0, 50, 0}, 10}));
        Host().settle(terrain);
        must(terrain.edit(SetVoxel{{1, 47, 0}, 20.0F}));
        holds = true;
        must(terrain.commit());
        gate.wait_until_holding(1);
        must(terrain.commit());  // Its moment has the edited block, with nothing frozen.
        holds = false;
        gate.set_open(true);
    }
    const Terrain saved = saved_terrain(store, 0, {}, formula_graph("y"));
    EXPECT_EQ(distance_at(saved, {1, 47, 0}), 20);
    EXPECT_EQ(distance_at(saved, {2, 47, 0}), -0.5F);
}

}  // namespace
}  // namespace karst::test
