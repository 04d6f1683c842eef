#include <atomic>
#include <thread>

#include "support/host.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

const Vec3d queue_site(0, 50, 0);
const Box queue_area = cube_around(queue_site, 30);

TEST(QueuedEdits, GiveTheVoxelsAndResultsOfDirectOnesInOrderWhateverComesBetween) {
    for (const int threads : {0, 1, 3}) {
        Terrain direct = make_terrain(compiled(planet_graph()));
        Terrain queued = make_terrain(compiled(planet_graph()), threads);
        must(queued.add_viewer({queue_site, 100}));
        Dice dice(threads + 1);
        std::vector<std::pair<EditId, Result<EditResult>>> expected;
        std::vector<FinishedEdit> results;
        const auto take = [&](const Update& update) {
            results.insert(results.end(), update.edits.begin(), update.edits.end());
        };
        bool is_grouping = false;
        for (int step = 0; step < 150; ++step) {
            const int action = dice.whole(0, 11);
            const Vec3d place = queue_site + Vec3d(dice.point(16));
            const Edit edit = action == 4 ? Brush{Sphere{place, -1}} : random_edit(dice, place);
            if (action == 0) {
                EXPECT_EQ(direct.undo().value_or(false), queued.undo().value_or(false));
            } else if (action == 1 && is_grouping) {
                must(direct.end_undo_group());
                must(queued.end_undo_group());
                is_grouping = false;
            } else if (action == 1) {
                direct.begin_undo_group();
                queued.begin_undo_group();
                is_grouping = true;
            } else if (action == 2) {
                EXPECT_EQ(direct.edit(edit).has_value(), queued.edit(edit).has_value());
            } else if (action == 3) {
                take(queued.update());
            } else {
                expected.emplace_back(must(queued.queue_edit(edit)), direct.edit(edit));
            }
        }
        take(queued.wait_until_idle());
        EXPECT_TRUE(same_voxels(direct.snapshot(), queued.snapshot(), queue_area));
        ASSERT_EQ(results.size(), expected.size());
        for (std::size_t i = 0; i < results.size(); ++i) {
            const auto& [id, result] = expected[i];
            EXPECT_EQ(results[i].id, id);
            ASSERT_EQ(results[i].result.has_value(), result.has_value());
            if (result) {
                EXPECT_EQ(results[i].result->removed, result->removed);
                EXPECT_EQ(results[i].result->bounds, result->bounds);
            }
        }
    }
}

/// Its reads wait until the test lets them go on.
class SleepyStore final : public Store {
public:
    [[nodiscard]] Result<std::optional<std::string>> read(const ChunkKey& key) const override {
        ++reads;
        is_asleep.wait(true);
        return records_->read(key);
    }
    [[nodiscard]] bool may_hold(const Box& box) const override { return records_->may_hold(box); }
    [[nodiscard]] Result<> commit(std::span<const Record> records) override {
        return records_->commit(records);
    }

    std::atomic<bool> is_asleep = false;
    mutable std::atomic<int> reads = 0;

private:
    std::shared_ptr<Store> records_ = make_memory_store();
};

TEST(QueuedEdits, LeaveTheHostFreeWhileTheSaveIsReadAndAreSavedAtTheEnd) {
    const auto store = std::make_shared<SleepyStore>();
    const auto open = [&](int threads) {
        return must(Terrain::create({.generator = compiled(formula_graph("y")),
                                     .threading = {threads},
                                     .save = {store},
                                     .space = {.voxel_size = 0.5}}));
    };
    const auto dig_at = [](double x) { return Brush{Sphere{{x, 0, 0}, 2}, BrushMode::remove}; };
    must(open(0).queue_edit(dig_at(0)));

    Terrain terrain = open(1);
    const int reads = store->reads;
    store->is_asleep = true;
    terrain.begin_undo_group();
    const EditId first = must(terrain.queue_edit(dig_at(1)));
    while (store->reads == reads) {
        std::this_thread::yield();
    }
    must(terrain.queue_edit(dig_at(9)));
    must(terrain.end_undo_group());
    EXPECT_TRUE(fails_with(terrain.end_undo_group(), {"no undo group"}));
    EXPECT_TRUE(terrain.update().edits.empty());
    EXPECT_FALSE(terrain.is_idle());
    EXPECT_EQ(terrain.stats().undo_bytes, 0);

    store->is_asleep = false;
    store->is_asleep.notify_all();
    const Update update = terrain.wait_until_idle();
    ASSERT_EQ(update.edits.size(), 2);
    EXPECT_EQ(update.edits[0].id, first);
    EXPECT_NEAR(must(update.edits[1].result).bounds->center().x, 9, 0.5);
    EXPECT_TRUE(must(terrain.undo()));
    EXPECT_FALSE(must(terrain.undo()));
    EXPECT_FALSE(is_matter(must(terrain.snapshot().voxel({0, -2, 0})).sdf));
    EXPECT_TRUE(is_matter(must(terrain.snapshot().voxel({18, -2, 0})).sdf));
}

}  // namespace
}  // namespace karst::test
