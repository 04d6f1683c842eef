// Each allocation of a short game fails in turn.
#include "karst/core/thread_memory.hpp"
#include "support/host.hpp"
#include "support/random_edits.hpp"
#include "terrain/counted_heap.hpp"

namespace karst::test {
namespace {

struct Trial {
    const char* name;
    int threads = 0;
    Handover handover = Handover::in_groups;
    long failures_in_a_row = 1;
};

void PrintTo(const Trial& trial, std::ostream* out) {
    *out << trial.name;
}

struct Ending {
    Host drawn;
    Host solid;
    std::string voxels;
    std::string saved_voxels;
    int errors = 0;
};

const Box island = cube_around({8, 8, 8}, 10);

/// A host that repeats each call that fails, as it may, since such a call has changed nothing.
class Game {
public:
    explicit Game(const Trial& trial) {
        // A small ball within one chunk keeps the allocations few.
        static const std::shared_ptr<const Generator> ball =
            compiled(formula_graph("sqrt((x - 8)^2 + (y - 8)^2 + (z - 8)^2) - 3"));
        settings_ = {.generator = ball,
                     .lod = {16, 2, 9, 0},
                     .threading = {trial.threads},
                     .save = {make_memory_store()},
                     .meshes = {.detail = {2}},
                     .handover = trial.handover};
    }

    void play() {
        terrain_.emplace(insist([&] { return Terrain::create(settings_); }));
        const ViewerId viewer = insist([&] { return terrain_->add_viewer({{8, 8, 8}, 3, 3}); });
        settle();
        insist([&] { return terrain_->edit(Brush{Sphere{{9, 9, 9}, 2}, BrushMode::remove}); });
        insist([&] { return terrain_->edit(SetVoxel{{8, 13, 8}, -1.0F}); });
        insist([&] { return terrain_->detach_loose_pieces(cube_around({8, 13, 8}, 1)); });
        insist([&] { return terrain_->undo(); });
        insist([&] { return terrain_->add_modifier({Sphere{{5, 8, 8}, 2}}); });
        insist([&] { return terrain_->commit(); });
        settle();
        insist([&] { return terrain_->set_viewer(viewer, {{8, 8, 46}, 24, 0}); });
        insist([&] { return terrain_->snapshot().raycast({{8, 15, 8}, {0, -1, 0}, 8}); });
        settle();
        insist([&] { return terrain_->commit_and_wait().map([] { return true; }); });
    }

    /// With memory to spare again.
    Ending end() {
        settle();
        settle();
        EXPECT_TRUE(terrain_->is_ready(cube_around({8, 8, 30}, 1)));
        EXPECT_EQ(terrain_->stats().failed_chunks, 0U);
        ending_.voxels = voxel_bytes(terrain_->snapshot(), island);
        terrain_.reset();
        ending_.saved_voxels = voxel_bytes(must(Terrain::create(settings_)).snapshot(), island);
        return std::move(ending_);
    }

private:
    template <class Call>
    typename std::invoke_result_t<Call>::value_type insist(const Call& call) {
        for (;;) {
            auto result = call();
            if (result) {
                if constexpr (std::is_void_v<typename decltype(result)::value_type>) {
                    return;
                } else {
                    return std::move(*result);
                }
            }
            note(result.error());
        }
    }

    void note(const Error& error) {
        const TestsOwnWork own;
        ++ending_.errors;
        if (error.code != ErrorCode::out_of_memory) {
            throw std::runtime_error("it is not told as a lack of memory: " + error.message);
        }
    }

    void settle() {
        const Update update = terrain_->wait_until_idle();
        const TestsOwnWork own;
        std::for_each(update.errors.begin(), update.errors.end(), [&](const Error& e) { note(e); });
        ending_.solid.apply(Update{update.collision});
        ending_.drawn.apply(Update{update.groups});
        for (const ChunkMesh& chunk : update.uploads) {
            uploaded_[chunk.id] = chunk;
        }
        for (const ChunkSwitch& change : update.switches) {
            ChangeGroup group;
            for (const ChunkId id : change.hidden) {
                group.removed.push_back(uploaded_.at(id).key);
            }
            for (const ChunkId id : change.shown) {
                group.added.push_back(uploaded_.at(id));
            }
            ending_.drawn.apply(group);
        }
    }

    TerrainSettings settings_;
    std::optional<Terrain> terrain_;
    std::map<ChunkId, ChunkMesh> uploaded_;
    Ending ending_;
};

class LackOfMemory : public testing::TestWithParam<Trial> {};

TEST_P(LackOfMemory, AtAnyAllocationEndsInTheSameWorldAndMeshes) {
    Game undisturbed(GetParam());
    undisturbed.play();
    const Ending expected = undisturbed.end();
    ASSERT_EQ(expected.errors, 0);

    long successes = 0;
    long reported = 0;
    for (bool has_failed = true; has_failed; ++successes) {
        Game game(GetParam());
        fail_allocations(successes, GetParam().failures_in_a_row);
        game.play();
        has_failed = stop_failing_allocations();
        const Ending ending = game.end();
        ASSERT_TRUE(ending.drawn.shows_the_same_as(expected.drawn)) << successes;
        ASSERT_TRUE(ending.solid.chunks.empty()) << successes;
        ASSERT_TRUE(ending.voxels == expected.voxels) << successes;
        ASSERT_TRUE(ending.saved_voxels == expected.saved_voxels) << successes;
        reported += ending.errors > 0 ? 1 : 0;
    }
    EXPECT_GT(successes, 500);
    // The others were mended on the spot, or only cost a shortcut.
    EXPECT_GT(reported, successes * 3 / 4);
}

INSTANTIATE_TEST_SUITE_P(With, LackOfMemory,
                         testing::Values(Trial{"NoThreads"},
                                         Trial{"SeveralFailures", 0, Handover::in_two_steps, 7},
                                         Trial{"Workers", 2, Handover::in_two_steps}));

TEST(WorkingMemory, EndsWithItsTerrainOrWhenTheHostsThreadReleasesIt) {
    const auto play = [](int threads) {
        Terrain terrain = make_terrain(compiled(planet_graph()), threads);
        must(terrain.add_viewer(on_top));
        must(terrain.edit(Brush{Sphere{on_top.position, 4}}));
        Host().settle(terrain);
    };
    play(0);  // Tables that are made once stay.
    release_thread_memory();
    const long before = living_allocations();
    play(1);
    EXPECT_GT(living_allocations(), before);
    release_thread_memory();
    // The worker thread lives on, and may still hold its last, finished task.
    EXPECT_LE(living_allocations(), before + 2);
}

}  // namespace
}  // namespace karst::test
