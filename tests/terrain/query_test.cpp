#include <glm/mat3x3.hpp>

#include "karst/generators/cache.hpp"
#include "support/fields.hpp"
#include "support/host.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

/// By the signs of three volumes, which is not how the terrain does it.
std::optional<RayHit> brute_force(const Host& host, const Ray& ray) {
    std::optional<RayHit> nearest;
    const Vec3d direction = glm::normalize(ray.direction);
    for (const auto& [key, chunk] : host.chunks) {
        const Mesh& mesh = *chunk.mesh;
        const auto at = [&, &chunk = chunk](std::size_t i) {
            return Vec3d(chunk.origin) - ray.origin + Vec3d(mesh.positions[mesh.indices[i]]);
        };
        for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
            const Vec3d a = at(i);
            const Vec3d b = at(i + 1);
            const Vec3d c = at(i + 2);
            const Vec3d volumes =
                direction * glm::dmat3(glm::cross(a, b), glm::cross(b, c), glm::cross(c, a));
            const auto [least, most] = std::minmax({volumes.x, volumes.y, volumes.z});
            const Vec3d normal = glm::cross(b - a, c - a);
            const double distance = glm::dot(a, normal) / glm::dot(direction, normal);
            if ((least >= 0 || most <= 0) && distance >= 0 &&
                distance <= (nearest ? nearest->distance : ray.max_distance)) {
                nearest =
                    RayHit{.distance = distance, .from_inside = glm::dot(direction, normal) > 0};
            }
        }
    }
    return nearest;
}

TEST(Raycasts, AgreeWithBruteForceOverTheMeshesOnUnloadedGround) {
    for (const Vec3d& center : {Vec3d(0), Vec3d(-4'000'000, 4'000'000, -4'000'000)}) {
        Dice dice(1);
        Terrain terrain = make_terrain(
            must(compiled(planet_graph(center))->with_parameters({{"radius", 20}})), 0, {16, 1});
        must(terrain.add_modifier(random_modifier(dice, center + 12.0)));
        for (int step = 0; step < 12; ++step) {
            must(terrain.edit(random_edit(dice, center + Vec3d(dice.point(20)))));
        }
        const Snapshot unloaded = terrain.snapshot();
        must(terrain.add_viewer({center, 70}));
        Host host;
        host.settle(terrain);

        std::array<int, 3> outcomes{};
        for (int round = 0; round < 240; ++round) {
            Ray ray{center + Vec3d(dice.point(26)), dice.point(1), dice.wide(0, 70)};
            if (round % 3 != 0) {
                ray.origin = glm::round(ray.origin / (round % 2 == 0 ? 8.0 : 1.0)) *
                             (round % 2 == 0 ? 8.0 : 1.0);
            }
            if (round % 3 == 1) {
                ray.direction = Vec3d(0);
                ray.direction[dice.whole(0, 2)] = dice.one_in(2) ? -3 : 1;
            }
            const std::optional<RayHit> expected = brute_force(host, ray);
            const std::optional<RayHit> hit = must(unloaded.raycast(ray));
            ASSERT_EQ(hit.has_value(), expected.has_value()) << round;
            ++outcomes[!hit ? 0 : hit->from_inside ? 1 : 2];
            if (hit) {
                ASSERT_NEAR(hit->distance, expected->distance, 1e-5) << round;
                ASSERT_EQ(hit->from_inside, expected->from_inside) << round;
            }
        }
        EXPECT_GT(*std::min_element(outcomes.begin(), outcomes.end()), 20);
    }
}

TEST(Queries, InterpolateDistancesAndGradients) {
    Terrain terrain = make_terrain(compiled(formula_graph("0.5 * x + 2 * y - z + x^2 / 1024")));
    const DistanceSample sample = must(terrain.snapshot().distance({-0.5, 1.25, 3}));
    EXPECT_NEAR(sample.distance, -0.75, 1e-3);
    EXPECT_LT(glm::distance(sample.gradient, Vec3(0.5, 2, -1)), 2e-3F);
    EXPECT_GT(glm::dot(must(terrain.snapshot().raycast({{0, 9, 0}}))->normal,
                       glm::normalize(sample.gradient)),
              0.9999F);

    must(terrain.edit(SetVoxel{{0, 0, 0}, 8.0F, 4}));
    const std::vector<Vec3> points{{0, 0, 0}, {0, 0.25, 0}, {0, -0.5, 0}, {4.5, 0, 0}};
    VoxelBuffer voxels;
    must(terrain.snapshot().sample(points, voxels));
    EXPECT_EQ(std::vector(voxels.sdf.array().begin(), voxels.sdf.array().end()),
              (std::vector<float>{8, 6.5, 3, 2.25F + 20.25F / 1024}));
    EXPECT_EQ(std::vector(voxels.type.array().begin(), voxels.type.array().end()),
              (std::vector<std::uint16_t>{4, 4, 0, 0}));
}

TEST(Queries, RefuseWhatIsOutOfRange) {
    const Snapshot world = make_terrain(nullptr).snapshot();
    VoxelBuffer voxels;
    EXPECT_TRUE(fails_with(world.raycast({{}, {}}), {"direction"}));
    EXPECT_TRUE(fails_with(world.raycast({.max_distance = 1e9}), {"65536"}));
    EXPECT_TRUE(fails_with(world.raycast({{0, 0, -9e6}}), {"too far out", "8388608"}));
    EXPECT_TRUE(fails_with(world.voxel({2'000'000'000, 0, 0}), {"too far out"}));
    EXPECT_TRUE(fails_with(world.distance({0, std::nan(""), 0}), {"not a number"}));
    EXPECT_TRUE(fails_with(world.read({.origin = {1, 0, 0}, .lod = 1}, voxels), {"multiple"}));
    EXPECT_FALSE(must(world.raycast({.max_distance = 65536})));
}

TEST(GeneratorCache, GivesTheSameVoxelsAndAsksOnlyForWhatItHasDropped) {
    int calls = 0;
    const auto field = std::make_shared<Field>([&](const Vec3& point) {
        ++calls;
        return static_cast<float>(scramble(point, 1) % 9) - 4;
    });
    const Snapshot plain = make_terrain(field).snapshot();
    const Snapshot cached = make_terrain(with_cache(field, 200'000)).snapshot();
    EXPECT_TRUE(same_voxels(plain, cached, {{-20, -3, 5}, {9, 20, 11}}));
    must(cached.voxel({-5, 1, 1}));
    calls = 0;
    must(cached.voxel({-7, 2, 3}));
    EXPECT_EQ(calls, 0);
    voxel_bytes(cached, cube_around({500, 0, 0}, 20));
    calls = 0;
    must(cached.voxel({-7, 2, 3}));
    EXPECT_EQ(calls, 4096);
}

}  // namespace
}  // namespace karst::test
