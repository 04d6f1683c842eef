#include <numeric>

#include "support/fields.hpp"
#include "support/host.hpp"
#include "support/random_graphs.hpp"
#include "support/simd_levels.hpp"

namespace karst::test {
namespace {

std::shared_ptr<const Generator> planet() {
    return compiled(planet_graph());
}

std::shared_ptr<const Generator> plain() {
    return compiled(formula_graph("y - 5.5"));
}

/// One frame in which the workers get through this many tasks.
void frame(Terrain& terrain, Host& host, int tasks) {
    while (tasks-- > 0 && terrain.work()) {
    }
    host.apply(terrain.update());
}

TEST(Streaming, ClosesAPlanetForAnyViewersInEveryOctant) {
    Dice dice(1);
    for (int round = 0; round < 16; ++round) {
        const double reach = round < 8 ? 128 : 4'000'000;
        const Vec3d center = (Vec3d(round & 1, round >> 1 & 1, round >> 2 & 1) * 2.0 - 1.0) * reach;
        std::vector<Viewer> viewers(dice.whole(1, 4));
        for (Viewer& viewer : viewers) {
            viewer = {center + Vec3d(dice.point(70)), &viewer == &viewers[0] ? 400 : 20.0};
        }
        const LodSettings lod{dice.one_in(4) ? 32 : 16, dice.whole(3, 6), dice.wide(1, 25)};
        const Host host = fresh_load(compiled(planet_graph(center)), viewers, lod);
        ASSERT_TRUE(host.weld.is_closed()) << round;
        EXPECT_NEAR(host.weld.volume() / 463'000, 1, 0.1);
        for (const auto& [key, chunk] : host.chunks) {
            ASSERT_TRUE(is_sound(*chunk.mesh));
        }
    }
}

TEST(Streaming, GivesTheSameMeshesForAnyThreadCountAndInstructionSet) {
    const Host reference = fresh_load(planet(), {on_top});
    for (const SimdLevel level : simd_levels()) {
        const int threads = 1 + static_cast<int>(level);
        EXPECT_TRUE(
            fresh_load(compiled(planet_graph(), {.simd = level}), {on_top}, small_lods, threads)
                .shows_the_same_as(reference));
    }
}

TEST(Streaming, GivesTheSameMeshesWithPruningOnAndOff) {
    int with_surface = 0;
    for (unsigned seed = 0; seed < 40; ++seed) {
        Dice dice(seed);
        const Graph graph = random_world(seed);
        const std::vector<Viewer> viewers{{dice.point(30), 40}};
        const Host plain =
            fresh_load(compiled(graph, {.range_analysis = false, .xz_caching = false}), viewers);
        const Host pruned = fresh_load(compiled(graph), viewers);
        with_surface += plain.chunks.empty() ? 0 : 1;
        ASSERT_TRUE(plain.chunks.empty() ? pruned.chunks.empty() : pruned.shows_the_same_as(plain))
            << seed;
    }
    EXPECT_GT(with_surface, 15);
}

TEST(Streaming, WeightsOnlyTheMaterialsThatTheWorldHas) {
    for (const auto& [key, chunk] : fresh_load(planet(), {on_top}).chunks) {
        ASSERT_EQ(chunk.mesh->materials.size(), chunk.mesh->positions.size());
        for (const MaterialBlend& blend : chunk.mesh->materials) {
            ASSERT_EQ(blend.weight_of(5) + blend.weight_of(9), 255);
            ASSERT_EQ(std::accumulate(blend.weights.begin(), blend.weights.end(), 0), 255);
            for (const std::uint8_t index : blend.indices) {
                ASSERT_TRUE(index == 5 || index == 9);
            }
        }
    }
}

TEST(Streaming, SettlesAfterAnyFlightToAFreshLoadAndTakesEverythingBack) {
    Dice dice(2);
    Terrain terrain = make_terrain(planet());
    Host host;
    const ViewerId id = must(terrain.add_viewer(on_top));
    host.settle(terrain);
    host.expects_closed = true;
    Viewer viewer = on_top;
    for (int step = 0; step < 120; ++step) {
        viewer.position =
            dice.one_in(9) ? Vec3d(dice.point(120)) : viewer.position + Vec3d(dice.point(15));
        must(terrain.set_viewer(id, viewer));
        ASSERT_NO_FATAL_FAILURE(frame(terrain, host, dice.whole(0, 30)));
    }
    host.settle(terrain);
    EXPECT_TRUE(host.shows_the_same_as(fresh_load(planet(), {viewer})));
    EXPECT_EQ(terrain.stats().shown_chunks, host.chunks.size());
    EXPECT_GT(terrain.stats().cancelled_chunks, 0U);

    host.expects_closed = false;
    must(terrain.remove_viewer(id));
    host.settle(terrain);
    EXPECT_TRUE(host.chunks.empty());
    EXPECT_EQ(terrain.stats().shown_triangles, 0U);
}

TEST(Streaming, KeepsPublishingForAViewerThatOutrunsTheWorkers) {
    Terrain terrain = make_terrain(plain());
    Host host;
    const ViewerId id = must(terrain.add_viewer({{0, 8, 0}, 600}));
    host.settle(terrain);
    for (int step = 1; step <= 400; ++step) {
        must(terrain.move_viewer(id, {step * 4.0, 8, 0}));
        frame(terrain, host, 3);
    }
    int newest_detail = 0;
    for (const auto& [key, chunk] : host.chunks) {
        newest_detail = std::max(newest_detail, key.lod == 0 ? chunk.origin.x : 0);
    }
    EXPECT_GT(newest_detail, 800);
}

TEST(Streaming, DoesNoWorkForAViewerThatRestsOrJitters) {
    Dice dice(3);
    Terrain terrain = make_terrain(planet(), 0, {16, 4, 12, 8});
    const ViewerId id = must(terrain.add_viewer(on_top));
    Host().settle(terrain);
    for (int step = 0; step < 100; ++step) {
        must(terrain.move_viewer(id, on_top.position + Vec3d(dice.point(4.5F))));
        ASSERT_FALSE(terrain.work());
        ASSERT_TRUE(terrain.is_idle());
    }
}

TEST(Streaming, MakesTheGroundUnderATeleportedViewerReadyBeforeTheRest) {
    const LodSettings lod{16, 5, 128};
    Terrain terrain = make_terrain(plain(), 0, lod);
    const ViewerId id = must(terrain.add_viewer({{3, 8, 3}, 1500}));
    Host host;
    host.settle(terrain);
    const std::size_t at_first = terrain.stats().built_chunks;

    const Vec3d there{905, 8, -403};
    const Box feet{there - 8.0, there + 8.0};
    must(terrain.move_viewer(id, there));
    EXPECT_FALSE(terrain.is_ready(feet));
    host.apply(terrain.wait_until_ready(feet));
    const std::size_t until_ready = terrain.stats().built_chunks - at_first;
    EXPECT_TRUE(host.chunks.contains({{56, 0, -26}, 0}));

    host.settle(terrain);
    EXPECT_LT(until_ready * 5, terrain.stats().built_chunks - at_first);
    EXPECT_TRUE(host.shows_the_same_as(fresh_load(plain(), {{there, 1500}}, lod)));
}

TEST(Streaming, MakesNearGroundReadyFirst) {
    Terrain terrain = make_terrain(plain());
    must(terrain.add_viewer({{3, 8, 3}, 1500}));
    const Box feet{{1, 0, 1}, {5, 9, 5}};
    EXPECT_FALSE(terrain.is_ready(feet));

    Host host;
    host.apply(terrain.wait_until_ready(feet));
    EXPECT_TRUE(terrain.is_ready(feet));
    EXPECT_TRUE(host.chunks.contains({{0, 0, 0}, 0}));
    EXPECT_LT(terrain.stats().built_chunks, 3U);
    EXPECT_TRUE(terrain.is_ready({{0, 300, 0}, {200, 500, 200}}));
    EXPECT_FALSE(terrain.is_ready({{900, 0, 0}, {910, 9, 9}}));

    const Box unseen{{5000, 0, 0}, {5010, 9, 9}};
    host.apply(terrain.wait_until_ready(unseen));
    EXPECT_TRUE(terrain.is_idle());
    EXPECT_FALSE(terrain.is_ready(unseen));
    EXPECT_TRUE(terrain.is_ready({{900, 0, 0}, {910, 9, 9}}));

    // Coarse ground is not ready for a viewer that has just arrived on it.
    must(terrain.add_viewer({{905, 8, 5}, 100}));
    EXPECT_FALSE(terrain.is_ready({{900, 0, 0}, {910, 9, 9}}));
    terrain.set_generator(planet());
    EXPECT_FALSE(terrain.is_ready(feet));
}

TEST(Streaming, KeepsToTheBudgetInWholeGroups) {
    Terrain terrain = make_terrain(plain());
    must(terrain.add_viewer({{0, 8, 0}, 300}));
    while (terrain.work()) {
    }
    EXPECT_EQ(terrain.update({.chunks = 5}).groups.size(), 5U);
    EXPECT_EQ(terrain.update({.triangles = 1600}).groups.size(), 3U);  // 512 a chunk.
    EXPECT_EQ(terrain.update({.chunks = 0}).groups.size(), 1U);
    EXPECT_FALSE(terrain.is_idle());
}

TEST(Streaming, SwapsGeneratorAndChunkSizeInOneGroupEach) {
    Terrain terrain = make_terrain(planet());
    must(terrain.add_viewer(on_top));
    Host host;
    host.settle(terrain);
    host.expects_closed = true;
    host.group_count = 0;

    const auto smaller = must(compiled(planet_graph())->with_parameters({{"radius", 30}}));
    terrain.set_generator(smaller);
    host.settle(terrain);
    must(terrain.set_lod_settings({32, 3, 20}));
    host.settle(terrain);
    EXPECT_EQ(host.group_count, 2);
    EXPECT_TRUE(host.shows_the_same_as(fresh_load(smaller, {on_top}, {32, 3, 20})));

    terrain.set_generator(nullptr);
    host.settle(terrain);
    EXPECT_TRUE(host.chunks.empty());
    EXPECT_TRUE(terrain.is_ready({Vec3d(-50), Vec3d(50)}));
}

TEST(Streaming, RefusesBadSettingsAndViewersAndChangesNothing) {
    EXPECT_TRUE(fails_with(Terrain::create({.lod = {.chunk_size = 24}}), {"24", "16 or 32"}));
    EXPECT_TRUE(fails_with(Terrain::create({.lod = {.lod_count = 23}}), {"23", "1 to 22"}));
    EXPECT_TRUE(
        fails_with(Terrain::create({.lod = {.lod_distance = std::nan("")}}), {"LOD distance"}));
    EXPECT_TRUE(fails_with(Terrain::create({.threading = {-1}}), {"thread count"}));

    Terrain terrain = make_terrain(planet());
    const ViewerId id = must(terrain.add_viewer(on_top));
    EXPECT_TRUE(fails_with(terrain.move_viewer(id, {9e6, 0, 0}), {"8388608"}));
    EXPECT_TRUE(fails_with(terrain.move_viewer(id, {0, std::nan(""), 0}), {"nan"}));
    EXPECT_TRUE(fails_with(terrain.add_viewer({{}, 0}), {"view distance"}));
    EXPECT_TRUE(fails_with(terrain.add_viewer({{}, 1e6}), {"more LODs"}));
    EXPECT_TRUE(fails_with(terrain.set_lod_settings({16, 1}), {"more LODs"}));
    EXPECT_TRUE(fails_with(terrain.remove_viewer(ViewerId{77}), {"77", "add_viewer"}));
    Host host;
    host.settle(terrain);
    EXPECT_TRUE(host.shows_the_same_as(fresh_load(planet(), {on_top})));
}

TEST(Streaming, ReportsAGeneratorsExceptionAndGoesOn) {
    Terrain terrain = make_terrain(std::make_shared<Field>([](const Vec3& point) {
        return point == Vec3(8) ? throw std::runtime_error("no data here") : point.y - 5.5F;
    }));
    must(terrain.add_viewer({{0, 8, 0}, 30}));
    const Update update = terrain.wait_until_idle();
    ASSERT_EQ(update.errors.size(), 1U);
    EXPECT_TRUE(mentions(update.errors[0].message, {"0,0,0", "no data here"}));
    EXPECT_GT(update.groups.size(), 8U);
}

}  // namespace
}  // namespace karst::test
