#include <oneapi/tbb/global_control.h>

#include <deque>
#include <thread>

#include "support/busy_thread.hpp"
#include "support/fields.hpp"
#include "support/host.hpp"

namespace karst::test {
namespace {

TEST(Threading, TheHostCarriesOnWhileEveryWorkerIsBlocked) {
    Gate gate;
    const auto blocked = std::make_shared<Field>([&](const Vec3& point) {
        if (static_cast<int>(point.x) % 16 == 0 && point.y == point.z) {
            gate.pass();
        }
        return point.y - 5.5F;
    });
    Terrain terrain = make_terrain(blocked, 3);
    const ViewerId id = must(terrain.add_viewer({{0, 8, 0}, 40}));
    gate.wait_until_holding(3);

    Host host;
    for (int step = 0; step < 50; ++step) {
        must(terrain.move_viewer(id, {step, 8, 0}));
        host.apply(terrain.update());
    }
    host.apply(terrain.wait_until_idle(std::chrono::milliseconds(5)));
    EXPECT_FALSE(terrain.is_idle());
    EXPECT_GE(terrain.stats().pending_chunks, 3U);

    gate.set_open(true);
    host.settle(terrain);
    EXPECT_TRUE(host.shows_the_same_as(fresh_load(blocked, {{{49, 8, 0}, 40}})));
}

TEST(Threading, ATerrainCanBeDestroyedAtAnyMoment) {
    Dice dice(1);
    const std::shared_ptr<const Generator> planet = compiled(planet_graph());
    for (int round = 0; round < 150; ++round) {
        {
            Terrain terrain = make_terrain(planet, dice.whole(1, 4));
            const ViewerId id = must(terrain.add_viewer(on_top));
            if (dice.one_in(10)) {
                // Otherwise most rounds would end within the first plan, and few amid chunks.
                std::ignore = terrain.wait_until_ready({on_top.position - 30.0, on_top.position});
            }
            for (int step = dice.whole(0, 4); step > 0; --step) {
                std::this_thread::sleep_for(std::chrono::microseconds(dice.whole(0, 600)));
                must(terrain.move_viewer(id, dice.point(100)));
                std::ignore = terrain.update();
            }
        }
        ASSERT_EQ(planet.use_count(), 1) << "a task outlived its terrain";
    }
}

TEST(Threading, IdleMeansThatEverythingWantedIsShown) {
    Dice dice(2);
    const std::array<std::shared_ptr<const Generator>, 2> worlds{
        compiled(planet_graph()), compiled(planet_graph({20, -9, 4}))};
    for (int round = 0; round < 12; ++round) {
        std::shared_ptr<const Generator> world = worlds[0];
        LodSettings lod = small_lods;
        Terrain terrain = make_terrain(world, dice.whole(1, 3));
        const Terrain bystander = make_terrain(world, 1);
        std::map<ViewerId, Viewer> viewers{{must(terrain.add_viewer(on_top)), on_top}};
        Host host;
        for (int step = 0; step < 20; ++step) {
            const Viewer viewer{dice.point(90), dice.wide(60, 300)};
            switch (dice.whole(0, 5)) {
                case 0:
                    viewers[must(terrain.add_viewer(viewer))] = viewer;
                    break;
                case 1:
                    if (viewers.size() > 1) {
                        must(terrain.remove_viewer(viewers.extract(viewers.begin()).key()));
                    }
                    break;
                case 2:
                    terrain.set_generator(world = dice.among(worlds));
                    break;
                case 3:
                    lod = {dice.one_in(3) ? 32 : 16, dice.whole(4, 6), dice.wide(4, 30), 0};
                    must(terrain.set_lod_settings(lod));
                    break;
                default:
                    must(terrain.set_viewer(viewers.begin()->first,
                                            viewers.begin()->second = viewer));
            }
            std::this_thread::sleep_for(std::chrono::microseconds(dice.whole(0, 1500)));
            host.apply(terrain.update({.chunks = 20}));
        }
        while (!terrain.is_idle()) {
            host.apply(terrain.update({.chunks = 20}));
            std::this_thread::yield();
        }
        std::vector<Viewer> last;
        last.reserve(viewers.size());
        for (const auto& [id, viewer] : viewers) {
            last.push_back(viewer);
        }
        ASSERT_TRUE(host.shows_the_same_as(fresh_load(world, last, lod))) << round;
    }
}

TEST(Threading, TheHostsExecutorRunsEveryTaskAndMayOutliveTheTerrain) {
    std::deque<std::function<void()>> queue;
    const std::shared_ptr<const Generator> planet = compiled(planet_graph());
    const auto enqueue = [&](std::function<void()> task) { queue.push_back(std::move(task)); };
    {
        Terrain terrain = must(Terrain::create({planet, small_lods, {2, enqueue}}));
        const ViewerId id = must(terrain.add_viewer(on_top));
        while (!queue.empty()) {
            ASSERT_LE(queue.size(), 2U);
            const std::function<void()> task = std::move(queue.front());
            queue.pop_front();
            task();
        }
        Host host;
        host.apply(terrain.update());
        EXPECT_TRUE(host.shows_the_same_as(fresh_load(planet, {on_top})));
        must(terrain.move_viewer(id, {0, -50, 0}));
    }
    ASSERT_EQ(queue.size(), 1U);
    queue.front()();
    EXPECT_EQ(queue.size(), 1U);
}

TEST(Threading, LeavesTheHostsLimitOnTbbAsItIs) {
    constexpr auto parallelism = tbb::global_control::max_allowed_parallelism;
    for (const std::size_t limit : {1, 200}) {
        const tbb::global_control hosts(parallelism, limit);
        Terrain terrain = make_terrain(compiled(planet_graph()), 100);
        must(terrain.add_viewer(on_top));
        Host host;
        host.settle(terrain);
        EXPECT_TRUE(host.weld.is_closed());
        EXPECT_EQ(tbb::global_control::active_value(parallelism), limit);
    }
}

TEST(Threading, AnExecutorWithPrioritiesHearsOfEditsFirstAndOfTexturesLast) {
    std::map<TaskPriority, std::deque<std::function<void()>>> queues;
    const auto run_all = [&](TaskPriority priority) {
        for (auto& queue = queues[priority]; !queue.empty(); queue.pop_front()) {
            queue.front()();
        }
    };
    TerrainSettings settings{compiled(planet_graph()), small_lods, {1}};
    settings.threading.priority_executor = [&](std::function<void()> task, TaskPriority priority) {
        queues[priority].push_back(std::move(task));
    };
    settings.meshes.detail.texels_per_cell = 2;
    Terrain terrain = must(Terrain::create(settings));
    must(terrain.add_viewer(on_top));
    run_all(TaskPriority::urgent);
    run_all(TaskPriority::normal);
    Update update = terrain.update();
    EXPECT_TRUE(terrain.is_ready({Vec3d(-60), Vec3d(60)}));
    EXPECT_TRUE(update.details.empty());

    // The task for textures is still queued, and must not keep an edit from getting one.
    must(terrain.edit(Brush{Sphere{{0, 48, 0}, 3}, BrushMode::remove}));
    run_all(TaskPriority::urgent);
    update = terrain.update();
    EXPECT_EQ(update.groups.size(), 1U);
    EXPECT_TRUE(update.details.empty());

    run_all(TaskPriority::background);
    EXPECT_FALSE(terrain.update().details.empty());
    EXPECT_TRUE(terrain.is_idle());

    settings.threading.executor = [](const std::function<void()>& /*task*/) {};
    EXPECT_TRUE(fails_with(Terrain::create(settings), {"one of them"}));
}

TEST(Threading, AnExecutorThatThrowsIsReportedAndAWaitStillEnds) {
    const auto refuse = [](const std::function<void()>& /*task*/) {
        throw std::runtime_error("the job system is full");
    };
    Terrain terrain = must(Terrain::create({compiled(planet_graph()), small_lods, {2, refuse}}));
    must(terrain.add_viewer(on_top));
    const Update update = terrain.wait_until_idle();
    ASSERT_EQ(update.errors.size(), 1U);
    EXPECT_TRUE(mentions(update.errors[0].message, {"the job system is full"}));
    EXPECT_TRUE(terrain.is_ready({Vec3d(-60), Vec3d(60)}));
}

TEST(Threading, SeveralThreadsMayPumpOneTerrain) {
    const std::shared_ptr<const Generator> planet = compiled(planet_graph());
    Terrain terrain = make_terrain(planet);
    must(terrain.add_viewer(on_top));
    const auto pump = [&] { terrain.work(); };
    const std::array<BusyThread, 2> pumps{BusyThread(pump), BusyThread(pump)};
    Host host;
    host.settle(terrain);
    EXPECT_TRUE(host.shows_the_same_as(fresh_load(planet, {on_top})));
}

}  // namespace
}  // namespace karst::test
