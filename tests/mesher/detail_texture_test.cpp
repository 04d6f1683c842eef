#include "karst/mesher/detail_texture.hpp"

#include "karst/mesher/packed_mesh.hpp"
#include "karst/mesher/simplify.hpp"
#include "mesher/meshing.hpp"
#include "support/fields.hpp"

namespace karst::test {
namespace {

/// A ball with ripples that are too fine for cells of 8 voxels. Its field is three times too steep.
float rippled_ball(const Vec3& at) {
    const float ripples = std::sin(at.x * 0.45F) + std::sin(at.y * 0.4F) + std::sin(at.z * 0.5F);
    return 3 * (glm::length(at - Vec3(128, 61, 66)) - 50 + 0.6F * ripples);
}

/// By bisection and central differences, as the baker does not.
Vec3 true_normal(const Field::Distance& field, const Vec3& start, const Vec3& along) {
    Vec3 inside = start - along * 8.0F;
    Vec3 outside = start + along * 8.0F;
    for (int step = 0; step < 12; ++step) {
        const Vec3 middle = (inside + outside) / 2.0F;
        (field(middle) < 0 ? inside : outside) = middle;
    }
    Vec3 gradient(0);
    for (int axis = 0; axis < 3; ++axis) {
        Vec3 step(0);
        step[axis] = 0.05F;
        gradient[axis] = field(inside + step) - field(inside - step);
    }
    return glm::normalize(gradient);
}

struct Baked {
    Baked(const Generator& field, const SmoothChunk& chunk, int texels, float error = 0)
        : origin(chunk.key.origin(chunk.size)),
          mesh(must(simplify_mesh(mesh_of(field, chunk), chunk, error))) {
        texture = must(bake_detail_texture(
            mesh, chunk, texels, [&](std::span<const Vec3> points, VoxelBuffer& out) -> Result<> {
                field.sample(points, out);
                return {};
            }));
    }

    Vec3 origin;
    Mesh mesh;
    DetailTexture texture;
};

SmoothChunk coarse_chunk(int x, bool materials = false) {
    return {{{x, 0, 0}, 3}, 16, {}, materials};
}

/// Calls `visit(a, b)` with the samples on the two sides of each brick's face that a vertex is on.
template <class Visit>
void across_brick_faces(const Baked& left, const Baked& right, const Visit& visit) {
    int count = 0;
    for (std::size_t i = 0; i < left.mesh.positions.size(); ++i) {
        const Vec3 at = left.mesh.positions[i];
        const Vec3 normal = left.mesh.normals[i];
        for (int axis = 0; axis < 3; ++axis) {
            if (std::fmod(at[axis], left.texture.brick_size) == 0) {
                Vec3 step(0);
                step[axis] = 0.001F;
                const Baked& beyond = at.x + step.x > right.origin.x ? right : left;
                visit(left.texture.look_up(at - step, normal).value(),
                      beyond.texture.look_up(at + step - beyond.origin, normal).value());
                count += &beyond == &right ? 1 : 0;
            }
        }
    }
    EXPECT_GE(count, 17);  // The lattice lines across a chunk's face.
}

TEST(DetailTexture, ShowsWhatTheTrianglesMissOnAllSidesOfABall) {
    const Baked baked(Field(rippled_ball), coarse_chunk(0), 8);
    float texture_error = 0;
    float vertex_error = 0;
    float count = 0;
    for_points_on(baked.mesh, 4, [&](const Vec3& at, const Vec3& normal) {
        const Vec3 truth = true_normal(rippled_ball, at, normal);
        const float error =
            degrees_between(baked.texture.look_up(at, normal).value().normal, truth);
        EXPECT_LT(error, 12);
        texture_error += error;
        vertex_error += degrees_between(normal, truth);
        ++count;
    });
    EXPECT_LT(texture_error / count, 4);
    EXPECT_GT(vertex_error / count, 12);
    EXPECT_TRUE(baked.texture.materials.empty());
}

TEST(DetailTexture, FitsASimplifiedAndPackedMesh) {
    const Field field(rippled_ball);
    const SmoothChunk chunk = coarse_chunk(0);
    const Baked baked(field, chunk, 8, 0.5F);
    ASSERT_LT(3 * baked.mesh.triangle_count(), mesh_of(field, chunk).triangle_count());
    const Mesh drawn = must(unpack_mesh(must(must(MeshPacker::create(baked.mesh, chunk)).pack())));
    float error = 0;
    float count = 0;
    float bad = 0;
    for_points_on(drawn, 100, [&](const Vec3& at, const Vec3& normal) {
        const std::optional<DetailSample> sample = baked.texture.look_up(at, normal);
        const float degrees = degrees_between(sample ? sample->normal : normal,
                                              true_normal(rippled_ball, at, normal));
        error += degrees;
        bad += degrees > 12 ? 1 : 0;
        ++count;
    });
    EXPECT_LT(error / count, 4);
    EXPECT_LT(bad / count, 0.005);
}

TEST(DetailTexture, HasNoSeamsBetweenTilesOrChunks) {
    const Field field(rippled_ball);
    across_brick_faces(Baked(field, coarse_chunk(0), 8), Baked(field, coarse_chunk(1), 8),
                       [](const DetailSample& a, const DetailSample& b) {
                           EXPECT_LT(degrees_between(a.normal, b.normal), 4);
                       });
}

TEST(DetailTexture, TellsTheTwoSidesOfAThinSheetApart) {
    const Field sheet([](const Vec3& at) { return std::abs(at.y - 40) - 3; },
                      [](const Vec3& at) { return MaterialBlend::only(at.y > 40 ? 7 : 2); });
    const Baked baked(sheet, coarse_chunk(0, true), 4);
    ASSERT_FALSE(baked.mesh.empty());
    for_points_on(baked.mesh, 1, [&](const Vec3& at, const Vec3& normal) {
        const DetailSample sample = baked.texture.look_up(at, normal).value();
        EXPECT_LT(degrees_between(sample.normal, {0, at.y > 40 ? 1 : -1, 0}), 1);
        EXPECT_EQ(sample.materials.weight_of(at.y > 40 ? 7 : 2), 255);
    });
    EXPECT_FALSE(baked.texture.look_up({60, 100, 60}, {0, 1, 0}));
}

TEST(DetailTexture, HasMaterialsFinerThanACell) {
    const auto stripe = [](const Vec3& at) { return std::fmod(at.x, 8.0F) < 4 ? 3 : 200; };
    const Field field(
        [](const Vec3& at) { return at.y - 30 - at.z / 5; },
        [&](const Vec3& at) { return MaterialBlend::only(std::uint8_t(stripe(at))); });
    const Baked baked(field, coarse_chunk(0, true), 8);
    for_points_on(baked.mesh, 4, [&](const Vec3& at, const Vec3& normal) {
        if (std::fmod(at.x, 4.0F) < 3) {
            const MaterialBlend found = baked.texture.look_up(at, normal).value().materials;
            EXPECT_EQ(found.weight_of(std::uint8_t(stripe(at))), 255);
        }
    });
}

TEST(DetailTexture, FadesOutTheMaterialsThatACrowdedBrickLeavesOut) {
    // Material 9 is everywhere. It is the lightest of five in one column of bricks.
    const Field field([](const Vec3& at) { return at.y - 30 - at.z / 5; },
                      [](const Vec3& at) {
                          const std::uint8_t third = at.x > 35 && at.x < 45 ? 3 : 2;
                          return MaterialBlend{{0, 1, third, 9}, {90, 70, 70, 25}};
                      });
    const Baked left(field, coarse_chunk(0, true), 8);
    across_brick_faces(left, Baked(field, coarse_chunk(1, true), 8),
                       [](const DetailSample& a, const DetailSample& b) {
                           EXPECT_NEAR(a.materials.weight_of(9), b.materials.weight_of(9), 2);
                       });
    EXPECT_EQ(left.texture.look_up({40, 38, 40}, {0, 1, 0}).value().materials.weight_of(9), 0);
    EXPECT_EQ(left.texture.look_up({56, 38, 40}, {0, 1, 0}).value().materials.weight_of(9), 25);
}

TEST(DetailTexture, GivesUnitNormalsForAnyField) {
    const Field noise([](const Vec3& at) {
        const std::array values{-1.0F, 2.0F, -far_distance, far_distance, NAN, INFINITY, 0.0F};
        return values[scramble(at, 3) % values.size()];
    });
    const Baked baked(noise, {{{0, 0, 0}, 2}, 7}, 2);
    for_points_on(baked.mesh, 1, [&](const Vec3& at, const Vec3& normal) {
        EXPECT_NEAR(glm::length(baked.texture.look_up(at, normal).value().normal), 1, 1e-4);
    });
}

TEST(DetailTexture, ExplainsBadInput) {
    Mesh mesh = mesh_of(Field(rippled_ball), coarse_chunk(0));
    const auto broken = [](auto, VoxelBuffer&) -> Result<> {
        return tl::unexpected(Error{"no disk"});
    };
    EXPECT_TRUE(fails_with(bake_detail_texture(mesh, coarse_chunk(0), 4, broken), {"no disk"}));
    EXPECT_TRUE(fails_with(bake_detail_texture(mesh, coarse_chunk(0), 3, broken), {"3 texels"}));
    EXPECT_TRUE(fails_with(bake_detail_texture(mesh, {}, 4, broken), {"outside its chunk"}));
    mesh.indices.back() = 1'000'000;
    EXPECT_TRUE(fails_with(bake_detail_texture(mesh, coarse_chunk(0), 4, broken), {"1000000"}));
}

}  // namespace
}  // namespace karst::test
