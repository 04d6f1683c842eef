#include "terrain/src/schedule.hpp"

#include "support/host.hpp"
#include "terrain/src/chunk_builder.hpp"
#include "world/src/volume.hpp"

namespace karst::test {
namespace {

/// Plays the workers, so that the test decides which job ends when, and which fails.
class Workshop {
public:
    Host host;
    std::vector<terrain::Assignment> running;
    int failure_rarity = 0;  ///< One job in so many fails; none if it is 0.

    void aim(const std::vector<Viewer>& viewers) {
        send(terrain::Target::WholePlan{{small_lods, viewers},
                                        planner_.plan(small_lods, viewers, vacancy())});
    }

    void edit(const Edit& edit) {
        must(volume_.edit(edit));
        send(planner_.revise(vacancy(), edits_.joined()));
    }

    void retry() { send(streaming::PlanChanges{}); }

    /// Takes up to 40 jobs, and finishes one of them. Returns false if there was none.
    bool step(Dice& dice) {
        while (running.size() < 40 && schedule_.status().waiting > 0) {
            const terrain::Assignment next = *schedule_.take_job();
            for (const terrain::Assignment& other : running) {
                EXPECT_FALSE(other.job.chunk.key == next.job.chunk.key);
            }
            running.push_back(next);
        }
        if (running.empty()) {
            return false;
        }
        std::swap(running[dice.whole(0, static_cast<int>(running.size()) - 1)], running.back());
        const bool fails = failure_rarity > 0 && dice.one_in(failure_rarity);
        schedule_.finish(running.back().job,
                         fails ? std::nullopt : std::optional(build(running.back())));
        running.pop_back();
        deliver();
        return true;
    }

    void finish(Dice& dice) {
        while (step(dice)) {
        }
    }

    [[nodiscard]] terrain::ScheduleStatus status() const { return schedule_.status(); }

private:
    streaming::VacancyTest vacancy() const {
        return [world = volume_.state()](const Box& box) { return world->has_no_surface(box, 0); };
    }

    void send(decltype(terrain::Target::plan) plan) {
        schedule_.aim_at({std::move(plan), volume_.state(), std::exchange(edits_, {}), true});
        deliver();
    }

    static terrain::BuiltChunk build(const terrain::Assignment& given) {
        return {given.job.chunk, terrain::build_chunk(given.world, given.job, 16).contents};
    }

    void deliver() {
        for (terrain::Delivery& delivery : schedule_.take_deliveries()) {
            ChangeGroup group;
            std::copy_if(delivery.removed.begin(), delivery.removed.end(),
                         std::back_inserter(group.removed),
                         [&](const ChunkKey& key) { return host.chunks.contains(key); });
            for (const terrain::BuiltChunk& built : delivery.added) {
                if (built.contents.shown.mesh != nullptr) {
                    group.added.push_back(built.contents.shown);
                }
            }
            host.apply(group);
        }
    }

    streaming::ChangeList edits_;
    world::Volume volume_{
        {compiled(planet_graph())},
        [this](const auto& /*world*/, const auto& changed) { edits_.add(changed); }};
    streaming::Planner planner_;
    terrain::Schedule schedule_;
};

TEST(Schedule, LeavesOneClosedSurfaceAfterEveryGroupWhateverOrderJobsEndIn) {
    for (unsigned seed = 0; seed < 3; ++seed) {
        Dice dice(seed);
        Workshop workshop;
        std::vector<Viewer> viewers(seed + 1, {{0, 50, 0}, 2000});
        workshop.aim(viewers);
        workshop.finish(dice);
        workshop.host.expects_closed = true;
        workshop.host.group_count = 0;

        Vec3d heading(9, -4, 2);
        for (int move = 0; move < 60 && !HasFailure(); ++move) {
            Vec3d& position = viewers[move % viewers.size()].position;
            heading = dice.one_in(5) ? -heading : dice.one_in(5) ? Vec3d(dice.point(14)) : heading;
            position = dice.one_in(6) ? Vec3d(dice.point(130)) : position + heading;
            workshop.aim(viewers);
            for (int steps = dice.whole(0, 90); steps > 0; --steps) {
                workshop.step(dice);
            }
        }
        workshop.finish(dice);
        EXPECT_GT(workshop.host.group_count, 15);
        EXPECT_TRUE(workshop.host.shows_the_same_as(fresh_load(compiled(planet_graph()), viewers)));
    }
}

TEST(Schedule, StaysClosedWhileWavesRunSideBySideAndJobsFail) {
    for (unsigned seed = 0; seed < 6; ++seed) {
        Dice dice(seed);
        Workshop workshop;
        Viewer viewer{on_top.position, 400};
        workshop.aim({viewer});
        workshop.finish(dice);
        workshop.host.expects_closed = true;
        workshop.failure_rarity = seed % 2 == 0 ? 0 : 40;

        Terrain reference = make_terrain(compiled(planet_graph()));
        for (int move = 0; move < 80 && !HasFailure(); ++move) {
            if (dice.one_in(4)) {
                viewer.position = dice.one_in(4) ? Vec3d(dice.point(70))
                                                 : viewer.position + Vec3d(dice.point(12));
                workshop.aim({viewer});
            } else {
                const Vec3d place = Vec3d(glm::normalize(dice.point(1))) * dice.wide(30, 75);
                const Brush brush{Sphere{place, dice.one_in(8) ? 25.0 : 4.0},
                                  dice.one_in(2) ? BrushMode::add : BrushMode::remove};
                workshop.edit(brush);
                must(reference.edit(brush));
            }
            for (int steps = dice.whole(0, 16); steps > 0; --steps) {
                workshop.step(dice);
            }
        }
        workshop.finish(dice);
        workshop.failure_rarity = 0;
        workshop.retry();
        workshop.finish(dice);
        EXPECT_EQ(workshop.status().failed, 0U);
        EXPECT_EQ(workshop.status().unshown, nullptr);
        must(reference.add_viewer(viewer));
        Host expected;
        expected.settle(reference);
        EXPECT_TRUE(workshop.host.shows_the_same_as(expected)) << seed;
    }
}

TEST(Schedule, CancelsRunningJobsThatAreNoLongerWanted) {
    Dice dice(1);
    Workshop workshop;
    workshop.aim({{{0, 50, 0}, 2000}});
    workshop.step(dice);
    const auto cancelled = [](const terrain::Assignment& one) { return one.job.cancelled->load(); };
    workshop.aim({{{0, 50, 0}, 2000}});
    EXPECT_EQ(std::count_if(workshop.running.begin(), workshop.running.end(), cancelled), 0);
    workshop.aim({});
    EXPECT_EQ(std::count_if(workshop.running.begin(), workshop.running.end(), cancelled), 39);
}

}  // namespace
}  // namespace karst::test
