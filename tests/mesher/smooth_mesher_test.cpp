#include <numbers>
#include <numeric>

#include "core/src/material_mix.hpp"
#include "mesher/meshing.hpp"
#include "support/fields.hpp"
#include "support/graphs.hpp"
#include "support/simd_levels.hpp"
#include "support/surfaces.hpp"

namespace karst::test {
namespace {

/// The eight chunks round a corner.
Weld weld_around(const Generator& generator, const Vec3i& corner, int size) {
    Weld weld;
    for (int i = 0; i < 8; ++i) {
        const ChunkKey key{corner / size - Vec3i(i & 1, i >> 1 & 1, i >> 2), 0};
        const Mesh mesh = mesh_of(generator, {key, size});
        EXPECT_TRUE(is_sound(mesh));
        weld.add(mesh, key.origin(size));
    }
    return weld;
}

TEST(SmoothMesher, ClosesEveryCaseAndFacesTheAir) {
    for (unsigned corners = 1; corners < 256; ++corners) {
        const Field cell([corners](const Vec3& point) {
            const Vec3i at(point);
            const bool inside = ((at.x | at.y | at.z) & ~1) == 0;
            return inside && (corners >> (at.x + 2 * at.y + 4 * at.z) & 1U) != 0 ? -1.0F : 1.0F;
        });
        const Weld weld = weld_around(cell, Vec3i(0), 2);
        ASSERT_TRUE(weld.is_closed()) << corners;
        ASSERT_GE(weld.volume(), std::popcount(corners) / 6.0 - 1e-9) << corners;
    }
}

TEST(SmoothMesher, GivesABallItsVolumeAndNormalsNearAndFarFromTheOrigin) {
    for (const Vec3i center :
         {Vec3i(0), Vec3i(-64, 96, -32), Vec3i(4'000'000, -4'000'000, 8'000'000)}) {
        const Field ball(
            [&](const Vec3& point) { return glm::distance(point, Vec3(center)) - 20; });
        const Weld weld = weld_around(ball, center, 32);
        EXPECT_TRUE(weld.is_closed());
        EXPECT_NEAR(weld.volume() / (4 * std::numbers::pi / 3 * 8000), 1, 0.003);
        const Mesh mesh = mesh_of(ball, {{center / 32, 0}});
        for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
            ASSERT_NEAR(glm::length(mesh.positions[i]), 20, 0.01);
            ASSERT_GT(glm::dot(mesh.normals[i], mesh.positions[i]), 19.98F);
        }
    }
}

TEST(SmoothMesher, ClosesABoxWhoseSidesLieOnTheLattice) {
    for (const float zero : {0.0F, -0.0F}) {
        const Field box([zero](const Vec3& point) {
            const Vec3 out = glm::abs(point - Vec3(4, 4, 0)) - 4.0F;
            const float distance = std::max({out.x, out.y, out.z});
            return distance == 0 ? zero : distance;
        });
        const Weld weld = weld_around(box, Vec3i(0), 16);
        EXPECT_TRUE(weld.is_closed());
        EXPECT_NEAR(weld.volume(), 470, 15);  // 512, less the bevelled edges.
    }
}

TEST(SmoothMesher, KeepsSlopesFlatAtEveryLod) {
    for (const double degrees : {1, 5, 45, 85}) {
        const double angle = degrees * std::numbers::pi / 180;
        const Vec3d normal(-std::sin(angle), std::cos(angle), 0);
        const auto plane =
            compiled(formula_graph("y - 3 - x * " + std::to_string(std::tan(angle))));
        for (int lod = 0; lod < max_view_lod_count; ++lod) {
            SmoothChunk chunk{{Vec3i(0), lod}};
            if (lod > 0) {
                chunk.seams.add({0, 0, 1});
            }
            const Mesh mesh = mesh_of(*plane, chunk);
            ASSERT_FALSE(mesh.empty());
            for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
                const double off = glm::dot(Vec3d(mesh.positions[i]) - Vec3d(0, 3, 0), normal);
                ASSERT_LT(std::abs(off), 0.05 * (1 << lod)) << degrees << " degrees, LOD " << lod;
                ASSERT_GT(glm::dot(Vec3d(mesh.normals[i]), normal), 0.9999);
            }
        }
    }
}

TEST(SmoothMesher, GivesTheSameBitsOnEveryInstructionSet) {
    const Field rough([](const Vec3& point) {
        const std::uint32_t bits = scramble(point, 7);
        return bits % 4 == 0 ? std::bit_cast<float>(bits) : static_cast<float>(bits % 999) - 500;
    });
    SmoothChunk chunk{.key = {{-1, 2, 0}, 2}, .size = 16, .simd = SimdLevel::scalar};
    chunk.seams.add({1, 0, 0});
    const Mesh reference = mesh_of(rough, chunk);
    ASSERT_TRUE(is_sound(reference));
    for (const SimdLevel level : simd_levels()) {
        chunk.simd = level;
        EXPECT_TRUE(same_mesh(mesh_of(rough, chunk), reference)) << to_string(level);
    }
}

TEST(SmoothMesher, RefusesVoxelsThatDoNotFit) {
    const VoxelBuffer small(Vec3i(32));
    EXPECT_TRUE(fails_with(mesh_smooth({}, {&small, 1}), {"blocks_to_mesh()"}));
    EXPECT_TRUE(fails_with(mesh_smooth({}, {}), {"blocks_to_mesh()"}));
    EXPECT_TRUE(fails_with(mesh_smooth({.size = 33}, {&small, 1}), {"size 33", "1 to 32"}));
}

TEST(MaterialMix, KeepsTheFourHeaviestAndSumsTo255) {
    Dice dice(3);
    const auto random_blend = [&] {
        MaterialBlend blend;
        for (std::size_t slot = 0; slot < 4; ++slot) {
            blend.indices[slot] = static_cast<std::uint8_t>(dice.whole(5, 11));
            const auto share = static_cast<std::uint8_t>(dice.whole(0, blend.weights[0]));
            blend.weights[0] -= share;
            blend.weights[slot] += share;
        }
        return blend;
    };
    for (int round = 0; round < 2000; ++round) {
        const MaterialBlend a = random_blend();
        const MaterialBlend b = random_blend();
        const float share = static_cast<float>(dice.whole(1, 255)) / 256;
        const MaterialBlend mixed = mix(a, b, share);
        const auto exact = [&](std::uint8_t material) {
            return std::lerp(a.weight_of(material), b.weight_of(material), share);
        };
        ASSERT_EQ(std::accumulate(mixed.weights.begin(), mixed.weights.end(), 0), 255);
        std::vector<double> weights;
        for (std::uint8_t material = 5; material <= 11; ++material) {
            weights.push_back(exact(material));
        }
        std::sort(weights.rbegin(), weights.rend());
        const double kept = std::accumulate(weights.begin(), weights.begin() + 4, 0.0);
        for (const std::uint8_t material : mixed.indices) {
            ASSERT_GT(exact(material), 0);
            ASSERT_GE(exact(material), weights[3]);
            ASSERT_NEAR(mixed.weight_of(material), exact(material) * 255 / kept, 3);
        }
    }
}

}  // namespace
}  // namespace karst::test
