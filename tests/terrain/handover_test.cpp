// Budgets, handing over in two steps, and detail textures.
#include <thread>

#include "support/host.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

/// Keeps uploads hidden until their switch, and gives that to a Host to check.
class TwoStepHost {
public:
    Host host;
    std::map<ChunkId, ChunkMesh> uploaded;
    std::set<ChunkId> detailed;

    void apply(const Update& update) {
        EXPECT_TRUE(update.errors.empty());
        EXPECT_TRUE(update.groups.empty());
        for (const ChunkMesh& chunk : update.uploads) {
            ASSERT_TRUE(uploaded.emplace(chunk.id, chunk).second);
        }
        for (const ChunkSwitch& change : update.switches) {
            ChangeGroup group;
            for (const ChunkId id : change.hidden) {
                group.removed.push_back(uploaded.at(id).key);
                ASSERT_EQ(host.chunks.at(group.removed.back()).id, id);
                uploaded.erase(id);
            }
            for (const ChunkId id : change.shown) {
                group.added.push_back(uploaded.at(id));
            }
            ASSERT_NO_FATAL_FAILURE(host.apply(group));
        }
        for (const ChunkDetail& detail : update.details) {
            ASSERT_EQ(host.chunks.at(detail.key).id, detail.chunk);
            ASSERT_TRUE(detailed.insert(detail.chunk).second);
        }
    }
};

Terrain two_step_terrain(const Graph& graph, const LodSettings& lod, int threads = 0,
                         int texels_per_cell = 0) {
    return must(Terrain::create({.generator = compiled(graph),
                                 .lod = lod,
                                 .threading = {threads},
                                 .meshes = {.detail = {texels_per_cell}},
                                 .handover = Handover::in_two_steps}));
}

void finish_work(Terrain& terrain) {
    while (terrain.work()) {
    }
}

TEST(TwoSteps, KeepToTheBudgetAndStayClosedThroughJumpsAndEdits) {
    for (const int threads : {0, 2}) {
        Dice dice(threads);
        Terrain terrain = two_step_terrain(planet_graph(), small_lods, threads, 2);
        Terrain reference = make_terrain(compiled(planet_graph()));
        Viewer viewer{on_top.position, 200};
        const ViewerId id = must(terrain.add_viewer(viewer));
        TwoStepHost drawn;
        drawn.apply(terrain.wait_until_idle());
        drawn.host.expects_closed = true;
        for (int frame = 0; frame < 400 || !terrain.is_idle(); ++frame) {
            const Vec3d place = Vec3d(glm::normalize(dice.point(1))) * 48.0;
            if (frame < 400 && dice.one_in(25)) {
                viewer.position = place;
                must(terrain.set_viewer(id, viewer));
            } else if (frame < 400 && dice.one_in(4)) {
                const Edit edit = random_edit(dice, place);
                must(terrain.edit(edit));
                must(reference.edit(edit));
            }
            for (int tasks = dice.whole(0, 30); tasks > 0; --tasks) {
                terrain.work();
            }
            const std::size_t budget = dice.whole(0, 60'000);
            const Update update = terrain.update({.bytes = budget});
            std::size_t bytes = 0;
            for (const ChunkMesh& chunk : update.uploads) {
                bytes += chunk.byte_size();
            }
            for (const ChunkDetail& detail : update.details) {
                bytes += detail.texture->byte_size();
            }
            ASSERT_TRUE(bytes <= budget || update.uploads.size() + update.details.size() == 1);
            ASSERT_NO_FATAL_FAILURE(drawn.apply(update));
        }
        must(reference.add_viewer(viewer));
        Host expected;
        expected.settle(reference);
        EXPECT_TRUE(drawn.host.shows_the_same_as(expected));
        EXPECT_EQ(drawn.uploaded.size(), drawn.host.chunks.size());
        std::size_t bytes = 0;
        for (const auto& [key, chunk] : drawn.host.chunks) {
            EXPECT_EQ(drawn.detailed.contains(chunk.id), key.lod > 0);
            bytes += chunk.byte_size();
        }
        EXPECT_EQ(terrain.stats().shown_bytes, bytes);
    }
}

TEST(TwoSteps, LetADigOvertakeALargeGroupAndCountOnlySwitchesAsReady) {
    Terrain terrain = two_step_terrain(formula_graph("y - 5.5"), {16, 2, 180});
    must(terrain.add_viewer({{0, 8, 0}, 180}));
    TwoStepHost drawn;
    drawn.apply(terrain.wait_until_idle());
    const Box field{{-140, 0, -100}, {-10, 9, 100}};
    must(terrain.edit(Brush{field}));
    finish_work(terrain);
    drawn.apply(terrain.update({.chunks = 4}));

    must(terrain.edit(Brush{Sphere{{72, 5, 8}, 3}, BrushMode::remove}));
    must(terrain.edit(Brush{Sphere{{-40, 9, 8}, 3}, BrushMode::remove}));
    finish_work(terrain);
    drawn.apply(terrain.update({.chunks = 4}));
    EXPECT_TRUE(terrain.is_ready(cube_around({72, 5, 8}, 3)));
    EXPECT_FALSE(terrain.is_ready(cube_around({-40, 9, 8}, 3)));

    int frames = 0;
    for (; !terrain.is_ready(field); ++frames) {
        drawn.apply(terrain.update({.chunks = 4}));
    }
    EXPECT_GT(frames, 20);
}

TEST(Handovers, TellAChangeOfTheWorldFromAChangeOfTheView) {
    for (const Handover handover : {Handover::in_groups, Handover::in_two_steps}) {
        Terrain terrain = must(Terrain::create({.generator = compiled(formula_graph("y - 5.5")),
                                                .lod = {16, 3, 40},
                                                .handover = handover}));
        const auto flags = [&] {
            const Update update = terrain.wait_until_idle();
            std::set<bool> seen;
            for (const ChangeGroup& group : update.groups) {
                seen.insert(group.is_edit);
            }
            for (const ChunkSwitch& change : update.switches) {
                seen.insert(change.is_edit);
            }
            return seen;
        };
        const ViewerId viewer = must(terrain.add_viewer({{0, 8, 0}, 150}));
        EXPECT_EQ(flags(), std::set{false});
        must(terrain.edit(Brush{Sphere{{8, 5, 8}, 3}, BrushMode::remove}));
        EXPECT_EQ(flags(), std::set{true});
        must(terrain.move_viewer(viewer, {70, 8, 0}));
        EXPECT_EQ(flags(), std::set{false});
        terrain.set_generator(compiled(formula_graph("y - 7.5")));
        EXPECT_EQ(flags(), std::set{true});
    }
}

TEST(TwoSteps, CountTheUploadersOwnTimeAgainstTheBudget) {
    Terrain terrain = two_step_terrain(planet_graph(), small_lods);
    must(terrain.add_viewer(on_top));
    finish_work(terrain);
    int calls = 0;
    const Uploader slow{[&](const ChunkMesh& /*chunk*/) {
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
        ++calls;
    }};
    EXPECT_TRUE(terrain.update({.time = std::chrono::milliseconds(1)}, slow).uploads.empty());
    EXPECT_EQ(calls, 1);
}

TEST(TwoSteps, LoseNoChunkToAnUploaderThatThrows) {
    Terrain terrain = two_step_terrain(planet_graph(), small_lods);
    must(terrain.add_viewer(on_top));
    finish_work(terrain);
    TwoStepHost drawn;
    const Uploader cramped{[&](const ChunkMesh& chunk) {
        if (drawn.uploaded.size() == 5) {
            throw std::runtime_error("no video memory");
        }
        drawn.uploaded[chunk.id] = chunk;
    }};
    Update update = terrain.update({}, cramped);
    ASSERT_EQ(update.errors.size(), 1U);
    EXPECT_TRUE(mentions(update.errors[0].message, {"no video memory"}));
    update.errors.clear();
    drawn.apply(update);
    drawn.apply(terrain.wait_until_idle());
    EXPECT_TRUE(drawn.host.shows_the_same_as(fresh_load(compiled(planet_graph()), {on_top})));
}

TEST(Details, FollowAllMeshesAndDoNotKeepAnAreaFromBeingReady) {
    Terrain terrain = must(Terrain::create({.generator = compiled(planet_graph()),
                                            .lod = small_lods,
                                            .threading = {0},
                                            .meshes = {.detail = {4}}}));
    must(terrain.add_viewer(on_top));
    const Update meshes = terrain.wait_until_ready({Vec3d(-64), Vec3d(64)});
    EXPECT_TRUE(meshes.details.empty());
    const std::size_t owed = terrain.stats().pending_details;
    EXPECT_GT(owed, 0U);
    EXPECT_FALSE(terrain.is_idle());
    EXPECT_EQ(terrain.wait_until_idle().details.size(), owed);
}

TEST(Budgets, OfBytesLimitWholeGroups) {
    Terrain terrain = make_terrain(compiled(formula_graph("y - 5.5")));
    must(terrain.add_viewer({{0, 8, 0}, 300}));
    finish_work(terrain);
    constexpr std::size_t flat_chunk = 17 * 17 * 24 + 512 * 12;
    EXPECT_EQ(terrain.update({.bytes = 3 * flat_chunk}).groups.size(), 3U);
    EXPECT_EQ(terrain.update({.bytes = 0}).groups.size(), 1U);
}

}  // namespace
}  // namespace karst::test
