#include <limits>

#include "mesher/patchwork.hpp"

namespace karst::test {
namespace {

TEST(Seams, AreClosedForEveryMask) {
    int masks = 0;
    for (std::uint32_t choice = 0; choice < 1U << Seams::sides.size(); ++choice) {
        Patchwork patchwork;
        Seams seams;
        bool is_new = true;
        for (std::size_t i = 0; is_new && i < Seams::sides.size(); ++i) {
            if ((choice >> i & 1U) != 0) {
                is_new = !seams.has(Seams::sides[i]);
                seams.add(Seams::sides[i]);
                patchwork.split.push_back(Seams::sides[i]);
            }
        }
        if (is_new) {
            ++masks;
            ASSERT_TRUE(patchwork.is_watertight(patchwork.field(choice, {-1, -0.3F, 0.5F, 1})))
                << choice;
        }
    }
    EXPECT_EQ(masks, 6210);
}

TEST(Seams, AreClosedAmongFaceEdgeAndCornerNeighboursInEveryOctant) {
    Dice dice(1);
    for (std::uint32_t round = 0; round < 150; ++round) {
        const Patchwork patchwork = random_patchwork(dice);
        std::vector<float> values{-1, 1};
        values.resize(dice.whole(2, 8), dice.real(-1, 1));
        ASSERT_TRUE(patchwork.is_watertight(patchwork.field(round, values))) << round;
    }
}

TEST(Seams, AreClosedWithZerosInfinitiesAndNaN) {
    using Limits = std::numeric_limits<float>;
    const std::vector<float> values{0.0F,
                                    -0.0F,
                                    -1,
                                    1,
                                    -Limits::denorm_min(),
                                    Limits::denorm_min(),
                                    Limits::infinity(),
                                    -Limits::infinity(),
                                    Limits::quiet_NaN(),
                                    -Limits::max(),
                                    Limits::max(),
                                    -far_distance};
    Dice dice(2);
    for (std::uint32_t round = 0; round < 60; ++round) {
        const Patchwork patchwork = random_patchwork(dice);
        ASSERT_TRUE(patchwork.is_watertight(patchwork.field(round, values))) << round;
    }
}

/// Each LOD has a field of its own.
class FieldByLod : public Generator {
public:
    FieldByLod(Field fine, Field coarse, int coarse_lod)
        : fine_(std::move(fine)), coarse_(std::move(coarse)), coarse_lod_(coarse_lod) {}

    void sample(std::span<const Vec3> points, VoxelBuffer& out) const override {
        fine_.sample(points, out);
    }
    void generate(const BlockRequest& block, VoxelBuffer& out) const override {
        (block.lod == coarse_lod_ ? coarse_ : fine_).generate(block, out);
    }

private:
    Field fine_;
    Field coarse_;
    int coarse_lod_;
};

TEST(Seams, AreClosedWhenTheLodsHaveNothingInCommon) {
    Dice dice(3);
    for (std::uint32_t round = 0; round < 300; ++round) {
        Patchwork patchwork = random_patchwork(dice);
        if (round % 3 == 0) {
            patchwork.split = {dice.among(Seams::corners)};
        }
        const std::vector<float> values{-1, -0.3F, 0.5F, far_distance};
        const FieldByLod field(
            patchwork.field(round, values),
            patchwork.field(round + 1000, round % 5 == 0 ? std::vector{1.0F} : values),
            patchwork.lod);
        ASSERT_TRUE(patchwork.is_watertight(field)) << round;
    }
}

TEST(Seams, CloseASurfaceThatOnlyTheFinerLatticeSees) {
    const Patchwork patchwork{.size = 4, .split = {{1, 0, 0}}};
    const Field speck([](const Vec3& point) { return point == Vec3(8, 3, 5) ? -1.0F : 1.0F; });
    EXPECT_TRUE(patchwork.is_watertight(speck));
    EXPECT_FALSE(mesh_of(speck, patchwork.chunks()[13]).empty());
}

TEST(Seams, GiveBothSidesTheSameNormalsAndMaterials) {
    const Patchwork patchwork{.size = 8, .split = {{1, 0, 0}, {0, 1, -1}}};
    const Field ball(
        [](const Vec3& point) { return glm::distance(point, Vec3(9, 8, 7)) - 13; },
        [](const Vec3& point) { return MaterialBlend::only(scramble(point, 0) & 7U); });
    std::map<std::array<float, 3>, std::pair<Vec3, MaterialBlend>> seen;
    int shared = 0;
    for (SmoothChunk chunk : patchwork.chunks()) {
        chunk.materials = true;
        const Mesh mesh = mesh_of(ball, chunk);
        for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
            const Vec3 at = Vec3(chunk.key.origin(8)) + mesh.positions[i];
            const std::pair look(mesh.normals[i], mesh.materials[i]);
            const auto [entry, is_new] = seen.try_emplace({at.x, at.y, at.z}, look);
            shared += is_new ? 0 : 1;
            ASSERT_TRUE(entry->second == look);
        }
    }
    EXPECT_GT(shared, 200);
}

}  // namespace
}  // namespace karst::test
