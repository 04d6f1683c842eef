// The box mover, for hosts that round.
#include "support/block_faces.hpp"
#include "support/host.hpp"

namespace karst::test {
namespace {

/// A host that keeps its player's centre in floats, in a scene where the terrain may be scaled and
/// moved. Its members take and give voxels from `corner`, where a floor meets a wall towards +x.
struct FloatHost {
    Vec3i corner{0};
    double voxel_size = 1;
    double scale = 1;
    Vec3d offset{0};

    [[nodiscard]] Snapshot room() const {
        TerrainSettings settings{.threading = {0}, .blocks = {test_blocks()}};
        settings.space.voxel_size = voxel_size;
        Terrain terrain = must(Terrain::create(settings));
        const auto put = [&](const Vec3i& at, std::uint16_t type) {
            must(terrain.edit(SetVoxel{.position = corner + at, .type = type}));
        };
        for (int z = -1; z < 12; ++z) {
            for (int i = 0; i < 4; ++i) {
                put({-1 - i, -1, z}, stone);
                put({0, i, z}, stone);
            }
            if (z >= 8) {
                put({-1, 0, z}, slab);
            }
        }
        return terrain.snapshot();
    }

    [[nodiscard]] Vec3d walk(const Snapshot& world, const Vec3d& start, const Vec3d& motion,
                             int frames) const {
        const Vec3d half = Vec3d(0.3, 0.9, 0.3) * voxel_size;
        Vec3 kept((Vec3d(corner) + start) * voxel_size * scale + offset);
        for (int frame = 0; frame < frames; ++frame) {
            const Vec3d centre = (Vec3d(kept) - offset) / scale;
            const BoxMove move = must(world.move_box({centre - half, centre + half},
                                                     motion * voxel_size, 0.6 * voxel_size));
            kept = Vec3(Vec3d(kept) + move.motion * scale);
        }
        return (Vec3d(kept) - offset) / scale / voxel_size - Vec3d(corner);
    }
};

TEST(BoxMover, HoldsAndLetsSlideAPlayerWhosePositionIsKeptInFloats) {
    Dice dice(4);
    for (int round = 0; round < 120; ++round) {
        const auto reach = static_cast<float>(4 << round % 19);
        const FloatHost host{Vec3i(dice.point(reach)), dice.among(std::array{1.0, 0.1, 0.25, 3.0}),
                             dice.among(std::array{1.0, 1.0, 0.37, 20.0})};
        const double rounding = 1e-5 + static_cast<double>(reach) * 0x1p-22;
        const Snapshot world = host.room();
        const Vec3d pressed = host.walk(world, {-2, 2, 0.5}, {0.3, -0.3, 0}, 30);
        ASSERT_NEAR(pressed.x, -0.3, rounding) << round;
        ASSERT_NEAR(pressed.y, 0.9, rounding) << round;

        // Along the wall and over the floor's joints, and then up the slabs.
        const Vec3d slid = host.walk(world, pressed, {0.3, -0.3, 0.5}, 19);
        ASSERT_NEAR(slid.x, -0.3, rounding) << round;
        ASSERT_NEAR(slid.y, 1.4, rounding) << round;
        ASSERT_NEAR(slid.z, 10, 1) << round;
    }
}

TEST(BoxMover, HoldsAPlayerOnATerrainThatIsFarFromTheScenesOrigin) {
    const FloatHost host{.offset = {70000.3, -50000.1, 9000.7}};
    const Vec3d end = host.walk(host.room(), {-2, 2, 0.5}, {0.1, -0.1, 0.1}, 60);
    EXPECT_NEAR(glm::distance(end, {-0.3, 0.9, 6.5}), 0, 0.05);
}

TEST(BoxMover, BacksOutOfAWallThatItDriftsIntoButLeavesOneThatItIsIn) {
    const Snapshot world = FloatHost().room();
    Box body{{-0.6, 0, 0}, {0, 1.8, 0.6}};
    for (int frame = 0; frame < 100; ++frame) {
        const Vec3d drift(0.002, -0.002, 0);
        body = {body.min + drift, body.max + drift};
        const Vec3d motion = must(world.move_box(body, {0.1, -0.1, 0})).motion;
        body = {body.min + motion, body.max + motion};
        ASSERT_LT(body.max.x, 0.01);
        ASSERT_GT(body.min.y, -0.01);
    }
    EXPECT_EQ(must(world.move_box({{0.2, 0.1, 0.2}, {0.8, 1.9, 0.8}}, {2, 0, 0})).motion.x, 2);
}

}  // namespace
}  // namespace karst::test
