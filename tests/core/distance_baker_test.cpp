#include "core/src/distance_baker.hpp"

#include <gtest/gtest.h>

#include <glm/geometric.hpp>
#include <random>

#include "core/src/voxel_range.hpp"

namespace karst::test {
namespace {

/// A lumpy ball, from an octahedron whose faces are each cut in four, `splits` times.
std::vector<Triangle> lumpy_ball(int splits) {
    std::vector<Triangle> faces;
    for (const Vec3i& octant : VoxelRange::of_size(Vec3i(2))) {
        const Vec3d s(octant * 2 - 1);
        Triangle face{Vec3d(s.x, 0, 0), Vec3d(0, s.y, 0), Vec3d(0, 0, s.z)};
        if (s.x * s.y * s.z < 0) {
            std::swap(face[0], face[1]);
        }
        faces.push_back(face);
    }
    for (int split = 0; split < splits; ++split) {
        std::vector<Triangle> finer;
        for (const auto& [a, b, c] : faces) {
            const Vec3d ab = glm::normalize(a + b);
            const Vec3d bc = glm::normalize(b + c);
            const Vec3d ca = glm::normalize(c + a);
            finer.insert(finer.end(), {{a, ab, ca}, {ab, b, bc}, {ca, bc, c}, {ab, bc, ca}});
        }
        faces = finer;
    }
    for (Triangle& face : faces) {
        for (Vec3d& corner : face) {
            corner *= 8 + 2 * std::sin(5 * corner.x) * std::cos(4 * corner.y + corner.z);
        }
    }
    return faces;
}

/// The least over the edges, and over the plane if the foot of the point is in the triangle.
double plain_distance(const Triangle& t, const Vec3d& p) {
    const Vec3d normal = glm::normalize(glm::cross(t[1] - t[0], t[2] - t[0]));
    double least = 1e9;
    int sides = 0;
    for (int i = 0; i < 3; ++i) {
        const Vec3d edge = t[(i + 1) % 3] - t[i];
        const double share = std::clamp(glm::dot(p - t[i], edge) / glm::dot(edge, edge), 0.0, 1.0);
        least = std::min(least, glm::distance(p, t[i] + edge * share));
        sides += glm::dot(glm::cross(normal, edge), p - t[i]) > 0 ? 1 : 0;
    }
    return sides == 3 ? std::abs(glm::dot(p - t[0], normal)) : least;
}

TEST(DistanceBaker, AgreesWithAskingAboutEverySample) {
    std::mt19937 random(3);
    for (int round = 0; round < 8; ++round) {
        std::vector<Triangle> triangles = lumpy_ball(round % 4);
        if (round >= 4) {
            std::erase_if(triangles, [&](const Triangle& /*hole*/) { return random() % 6 == 0; });
            triangles.pop_back();
        }
        const TriangleTree tree(triangles);
        EXPECT_EQ(tree.rim_length() > 0, round >= 4);
        const SampleLattice lattice{Vec3d(-12), 1, {25, 26, 27}};
        const std::vector<float> baked = bake_distances(tree, lattice);
        for (const Vec3i& sample : VoxelRange::of_size(lattice.size)) {
            const Vec3d point = lattice.point(sample);
            const float found = baked[lattice.index(sample)];
            const bool is_inside =
                tree.bounds().distance_squared(point) == 0 && std::abs(tree.winding(point)) > 0.5;
            ASSERT_EQ(std::signbit(found), is_inside) << round;
            if (random() % 16 == 0) {
                double least = 1e9;
                for (const Triangle& triangle : triangles) {
                    least = std::min(least, plain_distance(triangle, point));
                }
                ASSERT_NEAR(std::abs(found), least, 1e-5) << round;
            }
        }
    }
}

}  // namespace
}  // namespace karst::test
