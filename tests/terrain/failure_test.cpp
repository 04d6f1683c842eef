// Chunks that cannot be built.
#include <thread>

#include "support/host.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

constexpr Viewer above{on_top.position, 600};

/// A store whose blocks of LOD 0 cannot be read for a while.
class FlakyStore : public Store {
public:
    mutable std::atomic<int> failures_left = 0;
    static constexpr int for_ever = 1 << 30;

    Result<std::optional<std::string>> read(const ChunkKey& key) const override {
        if (key.lod == 0 && key.index == Vec3i(0, 3, 0) && failures_left > 0) {
            --failures_left;
            return tl::unexpected(Error{"the disk is not answering", ErrorCode::damaged});
        }
        return inner_->read(key);
    }
    bool may_hold(const Box& box) const override { return inner_->may_hold(box); }
    Result<> commit(std::span<const Record> records) override { return inner_->commit(records); }

private:
    std::shared_ptr<Store> inner_ = make_memory_store();
};

/// The planet, with a saved bump on its top.
class Failures : public testing::Test {
protected:
    Failures() { must(open().edit(Brush{Sphere{{8, 52, 8}, 4}})); }

    Terrain open(int threads = 0) {
        return must(Terrain::create({.generator = compiled(planet_graph()),
                                     .lod = small_lods,
                                     .threading = {threads},
                                     .save = {disk}}));
    }

    /// Applies all but the errors, and returns those.
    std::vector<Error> settle(Terrain& terrain) {
        Update update = terrain.wait_until_idle();
        std::vector<Error> errors = std::exchange(update.errors, {});
        host.apply(update);
        return errors;
    }

    Host sound_view(const std::vector<Modifier>& modifiers = {}) {
        Terrain terrain = open();
        for (const Modifier& modifier : modifiers) {
            must(terrain.add_modifier(modifier));
        }
        must(terrain.add_viewer(above));
        Host sound;
        sound.settle(terrain);
        return sound;
    }

    const std::shared_ptr<FlakyStore> disk = std::make_shared<FlakyStore>();
    const Box bump = cube_around({8, 54, 8}, 2);
    Host host;
};

TEST_F(Failures, OfOneReadAreReportedAndMendedWithinTheSameWait) {
    disk->failures_left = 1;
    Terrain terrain = open(2);
    must(terrain.add_viewer(above));
    const std::vector<Error> errors = settle(terrain);
    ASSERT_EQ(errors.size(), 1U);
    EXPECT_TRUE(mentions(errors[0].message, {"the chunk at", "of LOD 0", "is not answering"}));
    EXPECT_EQ(errors[0].code, ErrorCode::damaged);
    EXPECT_TRUE(terrain.is_ready(bump));
    EXPECT_TRUE(host.shows_the_same_as(sound_view()));
}

TEST_F(Failures, LeaveAnAreaNotReadyUntilPlainUpdatesHaveMendedIt) {
    disk->failures_left = FlakyStore::for_ever;
    Terrain terrain = open(1);
    must(terrain.add_viewer(above));
    EXPECT_EQ(settle(terrain).size(), 16U);  // The most that one update holds.
    EXPECT_GT(terrain.stats().failed_chunks, 16U);
    EXPECT_FALSE(terrain.is_ready(bump));
    EXPECT_TRUE(terrain.is_ready(cube_around({0, -48, 0}, 9)));
    EXPECT_TRUE(settle(terrain).empty());

    disk->failures_left = 0;
    while (terrain.stats().failed_chunks > 0 || !terrain.is_idle()) {
        host.apply(terrain.update());
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    EXPECT_TRUE(terrain.is_ready(bump));
    EXPECT_TRUE(host.shows_the_same_as(sound_view()));
}

TEST_F(Failures, KeepTheCoarseMeshesThatAnApproachingViewerHas) {
    Terrain terrain = open();
    const ViewerId viewer = must(terrain.add_viewer({{0, 400, 0}, 600}));
    host.settle(terrain);
    host.expects_closed = true;
    disk->failures_left = FlakyStore::for_ever;
    must(terrain.set_viewer(viewer, above));
    EXPECT_FALSE(settle(terrain).empty());
    EXPECT_FALSE(terrain.is_ready(bump));
    EXPECT_TRUE(host.weld.is_closed());

    disk->failures_left = 0;
    host.settle(terrain);
    EXPECT_TRUE(host.shows_the_same_as(sound_view()));
}

TEST_F(Failures, KeepTheOldMeshesOfAChangeAndLetChangesElsewhereThrough) {
    Terrain terrain = open();
    const ViewerId viewer = must(terrain.add_viewer(above));
    host.settle(terrain);
    host.expects_closed = true;
    // The block leaves memory while the viewer is away, but its meshes stay.
    must(terrain.move_viewer(viewer, {0, 1900, 0}));
    must(terrain.commit_and_wait());
    must(terrain.set_viewer(viewer, above));
    const Host before = sound_view();

    disk->failures_left = FlakyStore::for_ever;
    const std::vector<Modifier> modifiers{{Sphere{{8, 58, 8}, 3}}, {Sphere{{0, -50, 0}, 9}}};
    must(terrain.add_modifier(modifiers[0]));
    EXPECT_FALSE(settle(terrain).empty());
    EXPECT_FALSE(terrain.is_ready(bump));
    EXPECT_TRUE(host.shows_the_same_as(before));

    must(terrain.add_modifier(modifiers[1]));
    settle(terrain);
    EXPECT_TRUE(terrain.is_ready(cube_around({0, -50, 0}, 9)));
    EXPECT_FALSE(terrain.is_ready(bump));

    disk->failures_left = 0;
    host.settle(terrain);
    EXPECT_TRUE(terrain.is_ready(bump));
    EXPECT_TRUE(host.shows_the_same_as(sound_view(modifiers)));
}

TEST_F(Failures, OfCollisionKeepAServersPlayerWaiting) {
    disk->failures_left = FlakyStore::for_ever;
    Terrain terrain = open();
    must(terrain.add_viewer({above.position, 0, 30}));
    EXPECT_FALSE(terrain.wait_until_ready(bump).errors.empty());
    EXPECT_FALSE(terrain.is_ready(bump));
    disk->failures_left = 0;
    EXPECT_FALSE(terrain.wait_until_ready(bump).collision.empty());
    EXPECT_TRUE(terrain.is_ready(bump));
}

}  // namespace
}  // namespace karst::test
