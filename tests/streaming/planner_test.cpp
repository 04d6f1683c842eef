#include "streaming/src/planner.hpp"

#include <cmath>
#include <set>

#include "streaming/src/change_groups.hpp"
#include "support/dice.hpp"
#include "support/results.hpp"

namespace karst::test {
namespace {

using streaming::PlannedChunk;
using streaming::Planner;

constexpr int size = 16;

bool never(const Box& /*box*/) {
    return false;
}

struct Scene {
    LodSettings settings;
    std::vector<Viewer> viewers;
    std::vector<PlannedChunk> plan;

    explicit Scene(Dice& dice) : settings{size, dice.whole(1, 5), dice.wide(1, 30)} {
        const Vec3d center = dice.point(5000);
        for (int count = dice.whole(1, 3); count > 0; --count) {
            const double farthest = size << (settings.lod_count - 1);
            viewers.push_back({center + Vec3d(dice.point(90)), farthest * dice.wide(0.2, 1.5)});
        }
        plan = Planner().plan(settings, viewers, never);
    }

    [[nodiscard]] std::vector<PlannedChunk> holding(const Vec3d& point) const {
        std::vector<PlannedChunk> found;
        std::copy_if(plan.begin(), plan.end(), std::back_inserter(found), [&](const auto& chunk) {
            return chunk.key.bounds(size).distance_squared(point) == 0;
        });
        return found;
    }
};

TEST(Planner, CoversWhatViewersSeeOnceAndFinelyEnough) {
    Dice dice(1);
    for (int round = 0; round < 60; ++round) {
        const Scene scene(dice);
        for (int probe = 0; probe < 100; ++probe) {
            const Viewer& viewer = dice.among(scene.viewers);
            const Vec3d offset = Vec3d(dice.point(0.57F) * dice.real(0, 1)) * viewer.view_distance;
            const std::vector<PlannedChunk> found = scene.holding(viewer.position + offset);
            ASSERT_EQ(found.size(), 1U);
            const int lod = found[0].key.lod;
            ASSERT_TRUE(lod == 0 || std::hypot(offset.x, offset.y, offset.z) >=
                                        scene.settings.lod_distance * (1 << (lod - 1)));
        }
    }
}

TEST(Planner, KeepsNeighboursWithinOneLodAndMarksTheSeamsBetweenThem) {
    Dice dice(2);
    int seams = 0;
    for (int round = 0; round < 25; ++round) {
        const Scene scene(dice);
        for (const PlannedChunk& a : scene.plan) {
            const Box box = a.key.bounds(size);
            for (const PlannedChunk& b : scene.plan) {
                if (&a != &b && box.intersects(b.key.bounds(size))) {
                    ASSERT_LE(std::abs(a.key.lod - b.key.lod), 1);
                    ASSERT_TRUE(streaming::fit_together(a, b));
                }
            }
            const Vec3i side = dice.among(Seams::sides);
            const Vec3d beyond = box.center() + Vec3d(side) * (box.size() / 2.0 + 0.5) + 0.25;
            for (const PlannedChunk& neighbour : scene.holding(beyond)) {
                const bool is_face = std::abs(side.x) + std::abs(side.y) + std::abs(side.z) == 1;
                if (is_face || neighbour.key.lod < a.key.lod) {
                    ASSERT_EQ(a.seams.has(side), neighbour.key.lod < a.key.lod);
                    seams += a.seams.has(side) ? 1 : 0;
                }
            }
        }
    }
    EXPECT_GT(seams, 100);
}

TEST(Planner, SkipsVacantSpaceAndAsksAgainOnlyWhereItChanged) {
    std::vector<Box> asked;
    const auto flat_ground = [&](const Box& box) {
        asked.push_back(box);
        return box.min.y > 5 || box.max.y < 5;
    };
    const std::array viewers{Viewer{{341, 0, 341}, 1000}};
    Planner planner;
    const std::vector<PlannedChunk> plan = planner.plan({}, viewers, flat_ground);
    for (const PlannedChunk& chunk : plan) {
        ASSERT_EQ(chunk.vacant, chunk.key.index.y != 0);
    }
    EXPECT_LT(plan.size(), Planner().plan({}, viewers, never).size() / 2);

    asked.clear();
    streaming::ChangedSpace changed;
    changed.add({{341, 10, 341}, {342, 11, 342}});
    EXPECT_TRUE(planner.plan({}, viewers, flat_ground, changed) == plan);
    EXPECT_EQ(asked.size(), 7U);  // One for each LOD, and the root below, whose margin reaches it.
}

TEST(Planner, RevisesAPlanToWhatAFreshOneWouldBeAndAsksOnlyNearTheChange) {
    Dice dice(5);
    const LodSettings settings{16, 5, 24};
    const std::array viewers{Viewer{{10, 5, -30}, 700}, Viewer{{300, 0, 100}, 200}};
    std::vector<Box> rocks;
    std::size_t questions = 0;
    const auto is_vacant = [&](const Box& box) {
        ++questions;
        return std::none_of(rocks.begin(), rocks.end(),
                            [&](const Box& rock) { return rock.intersects(box); });
    };
    const auto by_key = [](const std::vector<PlannedChunk>& plan) {
        std::map<ChunkKey, PlannedChunk> chunks;
        for (const PlannedChunk& chunk : plan) {
            chunks[chunk.key] = chunk;
        }
        return chunks;
    };
    Planner planner;
    std::map<ChunkKey, PlannedChunk> plan = by_key(planner.plan(settings, viewers, is_vacant));
    for (int step = 0; step < 200; ++step) {
        streaming::ChangedSpace changed;
        if (!rocks.empty() && dice.one_in(3)) {
            changed.add(rocks.front());
            rocks.erase(rocks.begin());
        } else {
            const Vec3d place = Vec3i(dice.point(dice.one_in(2) ? 6 : 50)) * 16;
            changed.add(rocks.emplace_back(Box{place, place + dice.wide(0, 9)}));
        }
        questions = 0;
        const streaming::PlanChanges changes = planner.revise(is_vacant, changed);
        EXPECT_LE(questions, 8U * 8 * 5);
        for (const ChunkKey& key : changes.removed) {
            ASSERT_EQ(plan.erase(key), 1U);
        }
        for (const PlannedChunk& chunk : changes.added) {
            ASSERT_TRUE(plan.emplace(chunk.key, chunk).second);
        }
        ASSERT_TRUE(plan == by_key(Planner().plan(settings, viewers, is_vacant))) << step;
    }
}

TEST(ChangeGroups, KeepFarChangesApartAndSplitsWhole) {
    std::vector<streaming::ChunkChange> changes;
    for (const int x : {-4, 4}) {
        changes.push_back({{{{x, 0, 0}, 1}}, false});
        for (int child = 0; child < 8; ++child) {
            changes.push_back({{{{2 * x + child % 2, child / 2 % 2, child / 4}, 0}}, true});
        }
    }
    std::vector<std::size_t> expected(9, 0);
    expected.resize(18, 1);
    EXPECT_EQ(streaming::group_changes(changes), expected);

    changes.front().edits = changes.back().edits = 1;
    EXPECT_EQ(streaming::group_changes(changes), std::vector<std::size_t>(18, 0));
}

TEST(ChangeGroups, JoinAMergeAndASplitThatShareASeam) {
    streaming::ChunkChange merged{{{{0, 0, 0}, 1}}, true};
    streaming::ChunkChange split{{{{1, 0, 0}, 1}}, false};
    EXPECT_EQ(streaming::group_changes(std::array{merged, split}),
              (std::vector<std::size_t>{0, 1}));

    merged.chunk.seams.add({1, 1, 0});
    split.chunk.seams.add({-1, 1, 0});
    ASSERT_TRUE(streaming::fit_together(merged.chunk, split.chunk));
    EXPECT_EQ(streaming::group_changes(std::array{merged, split}),
              (std::vector<std::size_t>{0, 0}));
}

TEST(ChangedSpace, HoldsEveryBoxThatWasAdded) {
    Dice dice(3);
    streaming::ChangedSpace space;
    std::vector<Vec3d> corners;
    for (int i = 0; i < 300; ++i) {
        const Vec3d corner = dice.point(200);
        space.add({corner, corner + dice.wide(0, 90)});
        corners.push_back(corner);
    }
    for (const Vec3d& corner : corners) {
        EXPECT_TRUE(space.intersects({corner, corner}));
    }
    EXPECT_FALSE(space.intersects({Vec3d(300), Vec3d(400)}));
}

}  // namespace
}  // namespace karst::test
