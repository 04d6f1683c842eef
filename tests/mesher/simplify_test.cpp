#include "karst/mesher/simplify.hpp"

#include "karst/mesher/packed_mesh.hpp"
#include "mesher/nearest_point.hpp"
#include "mesher/patchwork.hpp"

namespace karst::test {
namespace {

float waves(const Vec3& at) {
    return std::sin(at.x * 0.21F + 2 * std::sin(at.z * 0.13F)) +
           std::sin(at.z * 0.17F + at.y * 0.2F) +
           0.3F * std::sin(at.x * 0.7F) * std::sin(at.z * 0.6F + at.y * 0.5F);
}

float hills(const Vec3& at) {
    return at.y - 30 + 5 * waves({at.x * 0.6F, 0, at.z * 0.6F});
}

float ridges(const Vec3& at) {
    return at.y - 40 + 9 * std::abs(waves(at * 0.7F));
}

float caves(const Vec3& at) {
    return std::max(at.y - 50 + 3 * waves(at), 0.45F - std::abs(waves({at.y, at.z, at.x})));
}

float box_on_a_floor(const Vec3& at) {
    const Vec3 beyond = glm::abs(at - Vec3(31, 20, 33)) - 12.6F;
    return std::min(at.y - 20.7F, std::max({beyond.x, beyond.y, beyond.z}));
}

const SmoothChunk two_voxel_cells{{{0, 0, 0}, 1}};

/// The furthest that a point of one mesh is from another, or more than `reach`.
double furthest(const Mesh& from, int points_per_triangle, const Mesh& to, double reach) {
    const NearestPointFinder finder(to, reach, 2);
    double most = 0;
    for_points_on(from, points_per_triangle, [&](const Vec3& at, const Vec3& /*normal*/) {
        most = std::max(most, finder.find(at).distance);
    });
    return most;
}

TEST(Simplify, StaysWithinTheErrorInBothDirections) {
    for (const auto distance : {hills, ridges, caves, box_on_a_floor}) {
        const Mesh full = mesh_of(Field(distance), two_voxel_cells);
        std::size_t triangles = full.triangle_count();
        for (const float cells : {0.05F, 0.25F, 1.0F}) {
            const Mesh mesh = must(simplify_mesh(full, two_voxel_cells, cells));
            ASSERT_TRUE(is_sound(mesh));
            const double voxels = 2.001 * static_cast<double>(cells);
            EXPECT_LE(furthest(full, 2, mesh, voxels), voxels) << cells;
            EXPECT_LE(furthest(mesh, 20, full, voxels), voxels) << cells;
            EXPECT_LT(mesh.triangle_count(), triangles) << cells;
            triangles = mesh.triangle_count();
        }
    }
}

TEST(Simplify, LeavesLittleOfGentleGroundAndFlipsNothing) {
    const Mesh full = mesh_of(Field(hills), two_voxel_cells);
    const Mesh mesh = must(simplify_mesh(full, two_voxel_cells, 0.25F));
    EXPECT_LT(4 * mesh.triangle_count(), full.triangle_count());
    for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
        const auto at = [&](std::size_t corner) {
            return mesh.positions[mesh.indices[i + corner]];
        };
        const Vec3 normal = glm::cross(at(1) - at(0), at(2) - at(0));
        ASSERT_LT(degrees_between(normal, mesh.normals[mesh.indices[i]] +
                                              mesh.normals[mesh.indices[i + 1]] +
                                              mesh.normals[mesh.indices[i + 2]]),
                  90);
    }
}

TEST(Simplify, DoesNotSmearACreasesNormalsOverTheFloor) {
    const Mesh mesh = must(
        simplify_mesh(mesh_of(Field(box_on_a_floor), two_voxel_cells), two_voxel_cells, 0.25F));
    for_points_on(mesh, 20, [](const Vec3& at, const Vec3& normal) {
        if (std::max(std::abs(at.x - 31), std::abs(at.z - 33)) > 12.6F + 8) {
            ASSERT_LT(degrees_between(normal, {0, 1, 0}), 8);
        }
    });
}

TEST(Simplify, KeepsMaterialBordersAndPaint) {
    const Field field([](const Vec3& at) { return at.y - 20 - at.x / 9; },
                      [](const Vec3& at) { return MaterialBlend::only(waves(at) > 1 ? 40 : 3); });
    SmoothChunk chunk = two_voxel_cells;
    chunk.materials = true;
    Mesh full = mesh_of(field, chunk);
    for (const Vec3& at : full.positions) {
        const bool is_line = std::abs(at.x - at.z) < 1;
        full.colors.push_back({std::uint8_t(is_line ? 0 : 255), std::uint8_t(at.z * 3), 0, 255});
    }
    const Mesh mesh = must(simplify_mesh(full, chunk, 1));
    EXPECT_LT(mesh.triangle_count(), full.triangle_count() * 2 / 3);
    const NearestPointFinder finder(mesh, 1, 2);
    for (std::size_t i = 0; i < full.positions.size(); ++i) {
        const auto paint = [](const Mesh& of, std::size_t vertex) {
            return Vec3d(of.materials[vertex].weight_of(40), of.colors[vertex].red,
                         of.colors[vertex].green);
        };
        const Vec3d shown = finder.find(full.positions[i]).blend(mesh, [&](std::size_t vertex) {
            return paint(mesh, vertex);
        });
        const Vec3d error = glm::abs(shown - paint(full, i));
        ASSERT_LE(std::max({error.x, error.y, error.z}), 16.1);
    }
}

TEST(Simplify, DrawsNoStreaksOutOfASharpBorderOfPaint) {
    const Field ripples([](const Vec3& at) { return at.y - 20 - 2 * std::sin(at.x / 10); });
    const auto from_middle = [](const Vec3& at) { return std::hypot(at.x - 31, at.z - 33); };
    for (const float radius : {5.0F, 12.0F, 21.0F}) {
        Mesh full = mesh_of(ripples, two_voxel_cells);
        for (const Vec3& at : full.positions) {
            full.colors.push_back({std::uint8_t(from_middle(at) < radius ? 0 : 255), 0, 0, 255});
        }
        const Mesh mesh = must(simplify_mesh(full, two_voxel_cells, 0.25F));
        EXPECT_LT(2 * mesh.triangle_count(), full.triangle_count());
        // In the full mesh, the border is one cell wide. No edge may show it beyond that.
        const float diagonal = 2 * std::sqrt(2.0F);
        for (std::size_t i = 0; i < mesh.indices.size(); ++i) {
            const std::uint32_t from = mesh.indices[i];
            const std::uint32_t to = mesh.indices[i % 3 == 2 ? i - 2 : i + 1];
            for (float share = 0; share < 1; share += 1.0F / 32) {
                const float beyond =
                    from_middle(glm::mix(mesh.positions[from], mesh.positions[to], share)) - radius;
                const float red =
                    glm::mix(float(mesh.colors[from].red), float(mesh.colors[to].red), share);
                if (std::abs(beyond) > diagonal) {
                    ASSERT_NEAR(red, beyond < 0 ? 0 : 255, 16.1) << radius << ' ' << beyond;
                }
            }
        }
    }
}

TEST(Simplify, KeepsAnySurfaceClosedAndManifoldAcrossLodsAndWhenPacked) {
    Dice dice(3);
    for (std::uint32_t round = 0; round < 80; ++round) {
        const Patchwork patchwork = random_patchwork(dice);
        std::vector<float> values{-1, -1e-6F};
        values.resize(dice.whole(3, 12), dice.real(0, 1));
        const float error = dice.among(std::array{0.1F, 0.5F, 4.0F});
        std::set<std::set<std::array<double, 3>>> triangles;
        const auto finish = [&](const Mesh& full, const SmoothChunk& chunk) {
            const Mesh mesh = must(simplify_mesh(full, chunk, error));
            // Closing a hole or losing an island would change the Euler characteristic.
            EXPECT_EQ(full.triangle_count() - mesh.triangle_count(),
                      2 * (full.positions.size() - mesh.positions.size()));
            for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
                std::set<std::array<double, 3>> corners;
                for (const std::uint32_t index : std::span(mesh.indices).subspan(i, 3)) {
                    const Vec3d at =
                        Vec3d(chunk.key.origin(chunk.size)) + Vec3d(mesh.positions[index]);
                    corners.insert({at.x, at.y, at.z});
                }
                EXPECT_TRUE(triangles.insert(corners).second);
            }
            return round % 2 == 0
                       ? mesh
                       : must(unpack_mesh(must(must(MeshPacker::create(mesh, chunk)).pack())));
        };
        ASSERT_TRUE(patchwork.is_watertight(patchwork.field(round, values), finish)) << round;
    }
}

TEST(Simplify, GivesTheSameBitsOnEveryInstructionSet) {
    SmoothChunk chunk = two_voxel_cells;
    const Mesh full = mesh_of(Field(caves), chunk);
    const Mesh expected = must(simplify_mesh(full, chunk, 0.25F));
    for (const SimdLevel level :
         {SimdLevel::scalar, SimdLevel::sse4, SimdLevel::avx2, SimdLevel::avx512}) {
        chunk.simd = level;
        EXPECT_TRUE(same_mesh(must(simplify_mesh(full, chunk, 0.25F)), expected))
            << to_string(level);
    }
}

TEST(Simplify, ExplainsBadInput) {
    Mesh mesh = mesh_of(Field(hills), two_voxel_cells);
    EXPECT_TRUE(same_mesh(must(simplify_mesh(mesh, two_voxel_cells, 0)), mesh));
    EXPECT_TRUE(fails_with(simplify_mesh(mesh, two_voxel_cells, NAN), {"0 to 4"}));
    EXPECT_TRUE(fails_with(simplify_mesh(mesh, {}, 1), {"outside its chunk"}));
    mesh.indices.insert(mesh.indices.end(), {mesh.indices[0], mesh.indices[1], mesh.indices[2]});
    EXPECT_TRUE(fails_with(simplify_mesh(mesh, two_voxel_cells, 1), {"overlap"}));
}

}  // namespace
}  // namespace karst::test
