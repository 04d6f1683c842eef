#include "karst/mesher/triangle_materials.hpp"

#include "karst/mesher/packed_mesh.hpp"
#include "mesher/patchwork.hpp"

namespace karst::test {
namespace {

using Weights = std::map<int, int>;  ///< By material.

Weights weights_of(const MaterialBlend& blend) {
    Weights weights;
    for (std::size_t slot = 0; slot < 4; ++slot) {
        if (blend.weights[slot] > 0) {
            weights[blend.indices[slot]] += blend.weights[slot];
        }
    }
    return weights;
}

/// A ball whose voxels each have up to four of `count` materials, at random.
Field motley_ball(std::uint32_t count) {
    return Field([](const Vec3& at) { return glm::distance(at, Vec3(9.3F, 8.1F, 7.2F)) - 13; },
                 [count](const Vec3& at) {
                     const auto pick = [&](std::uint32_t seed) {
                         return static_cast<std::uint8_t>(scramble(at, seed) % count);
                     };
                     return scramble(at, 0) % 4 != 0
                                ? MaterialBlend::only(pick(1))
                                : MaterialBlend{{pick(1), pick(2), pick(3), pick(4)},
                                                {99, 80, 75, 1}};
                 });
}

// The surface is closed, so each edge has a twin with the same ends. Weights are linear along both,
// so they are continuous if all vertices at one position have the same.
TEST(TriangleMaterials, AreTheSameAtAllCornersAndContinuousAcrossEveryEdge) {
    const Patchwork patchwork{.size = 8, .split = {{1, 0, 0}, {0, 1, -1}}};
    for (const std::uint32_t count : {3, 6, 200}) {
        std::map<std::array<float, 3>, Weights> seen;
        Weld weld;
        Weld plain_weld;
        Weld packed_weld;
        for (SmoothChunk chunk : patchwork.chunks()) {
            chunk.materials = true;
            const Mesh plain = mesh_of(motley_ball(count), chunk);
            const Mesh mesh = must(with_triangle_materials(plain));
            ASSERT_TRUE(is_sound(mesh));
            for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
                ASSERT_EQ(mesh.materials[mesh.indices[i]].indices,
                          mesh.materials[mesh.indices[i - i % 3]].indices);
            }
            const Vec3i origin = chunk.key.origin(chunk.size);
            for (const Mesh* const one : {&plain, &mesh}) {
                for (std::size_t i = 0; i < one->positions.size(); ++i) {
                    const Vec3 at = Vec3(origin) + one->positions[i];
                    const Weights weights = weights_of(one->materials[i]);
                    ASSERT_EQ(seen.try_emplace({at.x, at.y, at.z}, weights).first->second, weights);
                    const auto [a, b, c, d] = one->materials[i].weights;
                    ASSERT_EQ(a + b + c + d, 255);
                }
            }
            if (count <= 4) {
                EXPECT_EQ(mesh.indices, plain.indices);
            }
            weld.add(mesh, origin);
            plain_weld.add(plain, origin);
            packed_weld.add(must(unpack_mesh(must(must(MeshPacker::create(mesh, chunk)).pack()))),
                            origin);
        }
        EXPECT_TRUE(weld.is_closed()) << count;
        EXPECT_TRUE(packed_weld.is_closed()) << count;
        EXPECT_NEAR(weld.volume(), plain_weld.volume(), 0.01);
    }
}

TEST(TriangleMaterials, DoubleFewVerticesOnGroundOfManyPatches) {
    const Field patches(
        [](const Vec3& at) { return at.y - 10 - at.x / 7; },
        [](const Vec3& at) {
            return MaterialBlend::only(std::uint8_t(int(at.x / 11) + 3 * int(at.z / 11)));
        });
    const Mesh plain = mesh_of(patches, {.materials = true});
    const Mesh mesh = must(with_triangle_materials(plain));
    EXPECT_EQ(mesh.triangle_count(), plain.triangle_count());
    EXPECT_LT(mesh.positions.size(), plain.positions.size() * 5 / 4);
}

}  // namespace
}  // namespace karst::test
