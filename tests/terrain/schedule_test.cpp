#include "terrain/src/schedule.hpp"

#include "support/host.hpp"
#include "terrain/src/chunk_builder.hpp"
#include "terrain/src/shown_chunks.hpp"

namespace karst::test {
namespace {

/// Plays the workers, so that the test decides which job ends when.
class Workshop {
public:
    Host host;
    std::vector<terrain::Job> running;

    void aim(const std::vector<Viewer>& viewers) {
        const auto vacant = [&](const Box& box) { return planet_.has_no_surface(box); };
        schedule_.aim_at(
            {planner_.plan(small_lods, viewers, vacant), viewers, small_lods.chunk_size});
        deliver();
    }

    /// Takes up to 40 jobs, and finishes one of them. Returns false if there was none.
    bool step(Dice& dice) {
        while (running.size() < 40 && schedule_.status().waiting > 0) {
            const terrain::Job job = *schedule_.take_job();
            for (const terrain::Job& other : running) {
                EXPECT_FALSE(other.chunk.key == job.chunk.key);
            }
            running.push_back(job);
        }
        if (running.empty()) {
            return false;
        }
        std::swap(running[dice.whole(0, static_cast<int>(running.size()) - 1)], running.back());
        schedule_.finish(
            running.back(),
            terrain::build_chunk(std::make_shared<world::WorldState>(planet_), running.back(), 16)
                .contents);
        running.pop_back();
        deliver();
        return true;
    }

    void finish(Dice& dice) {
        while (step(dice)) {
        }
    }

private:
    void deliver() {
        for (terrain::Delivery& delivery : schedule_.take_deliveries()) {
            host.apply(shown_.apply(std::move(delivery)));
        }
    }

    world::WorldState planet_{compiled(planet_graph()), {.sdf = true, .materials = true}};
    streaming::Planner planner_;
    terrain::Schedule schedule_;
    terrain::ShownChunks shown_;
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

TEST(Schedule, CancelsRunningJobsThatAreNoLongerWanted) {
    Dice dice(1);
    Workshop workshop;
    workshop.aim({{{0, 50, 0}, 2000}});
    workshop.step(dice);
    const auto cancelled = [](const terrain::Job& job) { return job.cancelled->load(); };
    workshop.aim({{{0, 50, 0}, 2000}});
    EXPECT_EQ(std::count_if(workshop.running.begin(), workshop.running.end(), cancelled), 0);
    workshop.aim({});
    EXPECT_EQ(std::count_if(workshop.running.begin(), workshop.running.end(), cancelled), 39);
}

}  // namespace
}  // namespace karst::test
