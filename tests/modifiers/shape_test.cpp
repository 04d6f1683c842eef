#include <numbers>
#include <random>

#include "modifiers/src/shapes/stamp.hpp"
#include "support/random_edits.hpp"
#include "support/simd_levels.hpp"

namespace karst::test {
namespace {

using modifiers::Stamp;

Mesh ball(std::uint32_t rings) {
    Mesh mesh;
    for (std::uint32_t i = 0; i <= rings; ++i) {
        for (std::uint32_t j = 0; j <= rings; ++j) {
            const double down = std::numbers::pi * i / rings;
            const double round = 2 * std::numbers::pi * j / rings;
            mesh.positions.emplace_back(std::sin(down) * std::cos(round), std::cos(down),
                                        std::sin(down) * std::sin(round));
            if (const std::uint32_t at = i * (rings + 1) + j; i < rings && j < rings) {
                mesh.indices.insert(mesh.indices.end(), {at, at + 1, at + rings + 1, at + 1,
                                                         at + rings + 2, at + rings + 1});
            }
        }
    }
    return mesh;
}

TEST(MeshShape, GivesABallItsDistancesEvenWithHolesOrInsideOut) {
    Dice dice(1);
    Mesh holed = ball(40);
    for (int hole = 0; hole < 25; ++hole) {
        const auto first = holed.indices.begin() + 3 * std::ptrdiff_t{dice.whole(0, 3000)};
        holed.indices.erase(first, first + 6);
    }
    Mesh inverted = ball(40);
    std::reverse(inverted.indices.begin(), inverted.indices.end());
    for (const auto& [mesh, tolerance] :
         {std::pair(ball(40), 0.01), {inverted, 0.01}, {holed, 0.07}}) {
        const MeshShape::Pointer shape = must(MeshShape::bake(mesh, 24));
        for (const Vec3& point : dice.points(2000, 1.1F)) {
            if (glm::length(point) > 0.3F) {
                ASSERT_NEAR(shape->distance(point), glm::length(point) - 1, tolerance);
            }
        }
        EXPECT_NEAR(shape->distance({9, 0, 0}), 8, 0.02);
    }
}

TEST(MeshShape, RefusesWhatEnclosesNothing) {
    Mesh mesh = octahedron();
    EXPECT_TRUE(fails_with(MeshShape::bake(mesh, 1000), {"1000", "256"}));
    EXPECT_TRUE(fails_with(MeshShape::bake({}), {"triangles"}));
    mesh.indices.resize(3);
    EXPECT_TRUE(fails_with(MeshShape::bake(mesh, 8), {"encloses nothing"}));
    mesh.indices[2] = 6;
    EXPECT_TRUE(fails_with(MeshShape::bake(mesh), {"triangle 0", "vertex 6"}));
}

TEST(Stamp, HasTheDistancesOfItsShapes) {
    const auto at = [](const Shape& shape, const Transform& transform, const Vec3d& point) {
        float distance = 3;
        must(Stamp::create(shape, transform, 0, {3, 8}, default_simd_level()))
            .distances({&point, 1}, {&distance, 1}, {&distance, 1});
        return distance;
    };
    const Transform turned{{10, 0, 0}, {{{0, 2, 0}, {-2, 0, 0}, {0, 0, 2}}}};
    EXPECT_FLOAT_EQ(at(Sphere{{1, 2, 3}, 2}, {}, {4, 6, 3}), 3);
    EXPECT_FLOAT_EQ(at(Box{{0, 0, 0}, {4, 4, 4}}, {}, {7, 8, 1}), 5);
    EXPECT_FLOAT_EQ(at(Box{{0, 0, 0}, {4, 4, 4}}, {}, {2, 3, 2}), -1);
    EXPECT_FLOAT_EQ(at(Capsule{{0, 0, 0}, {5, 0, 0}, 1}, turned, {10, 15, 0}), 3);
    EXPECT_FLOAT_EQ(at(Path{{{{0, 0, 0}, 1}, {{8, 0, 0}, 3}, {{8, 8, 0}, 3}}}, {}, {4, 0, 0}), -2);
    EXPECT_FLOAT_EQ(at(graph_shape("given + x"), turned, {10, 2, 0}), 5);
    EXPECT_FLOAT_EQ(at(Sphere{{4'000'000.25, 0, 0}, 0.125}, {}, {4'000'001, 0, 0}), 0.625);
}

TEST(Stamp, GivesALongPathTheLeastOfItsSegmentsWithinItsMargin) {
    std::mt19937 random(5);
    const auto within = [&](double size) { return size * static_cast<double>(random() % 65) / 64; };
    const Transform squashed{{3, -2, 1}, {{{0, 2, 0}, {-1, 0, 0}, {0, 0, 0.5}}}};
    for (const Transform& transform : {Transform{}, squashed}) {
        Path path;
        Vec3d at(0);
        for (int i = 0; i < 150; ++i) {
            at += Vec3d(within(6), within(6), within(6)) - 3.0;
            path.points.push_back({at, 0.5 + within(i % 50 == 7 ? 9 : 2)});
        }
        const auto distances_of = [&](const Path& part, const BlockRequest& block) {
            std::vector<float> found(VoxelBuffer(block.size).voxel_count());
            must(Stamp::create(part, transform, 0, {3, 8}, default_simd_level()))
                .distances(block, found, found);
            return found;
        };
        const Stamp whole = must(Stamp::create(path, transform, 0, {3, 8}, default_simd_level()));
        const BlockRequest block{{-30, -36, -20}, {29, 35, 21}, 1};
        const std::vector<float> found = distances_of(path, block);
        std::vector<float> least(found.size(), far_distance);
        for (std::size_t i = 1; i < path.points.size(); ++i) {
            const auto own = distances_of(Path{{path.points[i - 1], path.points[i]}}, block);
            std::transform(own.begin(), own.end(), least.begin(), least.begin(),
                           [](float a, float b) { return std::min(a, b); });
        }
        std::size_t i = 0;
        int near = 0;
        for (const Vec3i& voxel : VoxelRange::of_size(block.size)) {
            const Vec3d point(block.position(voxel));
            float alone = 0;
            whole.distances({&point, 1}, {&alone, 1}, {&alone, 1});
            ASSERT_NEAR(alone, least[i], 1e-4);
            if (alone < whole.margin()) {
                ASSERT_EQ(found[i], alone);
                ++near;
            } else {
                ASSERT_GE(found[i], alone);
            }
            ++i;
        }
        EXPECT_GT(near, 200);
    }
}

TEST(Stamp, GivesTheSameBitsForBlocksAndPointsWithinItsRangeAndReach) {
    Dice dice(2);
    for (int round = 0; round < 300; ++round) {
        const Vec3d center = dice.point(dice.one_in(3) ? 4e6F : 50);
        const Modifier modifier = random_modifier(dice, center);
        const auto create = [&](SimdLevel simd) {
            return must(Stamp::create(modifier.shape, modifier.transform, 1, {3, 8}, simd));
        };
        const Stamp stamp = create(dice.among(simd_levels()));
        const BlockRequest block{Vec3i(center + Vec3d(dice.point(20))) - 8,
                                 Vec3i(dice.whole(1, 19), 4, 5), dice.whole(0, 2)};
        std::vector<Vec3d> points;
        for (const Vec3i& voxel : VoxelRange::of_size(block.size)) {
            points.emplace_back(block.position(voxel));
        }
        const std::vector<float> world(points.size(), 1);
        std::vector<float> by_block(points.size());
        std::vector<float> by_point(points.size());
        stamp.distances(block, world, by_block);
        create(SimdLevel::scalar).distances(points, world, by_point);
        ASSERT_EQ(by_block, by_point);
        const Interval range = stamp.range(bounds_of(block));
        for (std::size_t i = 0; i < points.size(); ++i) {
            ASSERT_TRUE(range.contains(by_block[i]));
            ASSERT_TRUE(by_block[i] >= stamp.extent() ||
                        stamp.reach().distance_squared(points[i]) == 0);
        }
    }
}

}  // namespace
}  // namespace karst::test
