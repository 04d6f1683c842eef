// Brushes on ground whose field is no true distance, and on ground that changes under them.
#include "karst/mesher/smooth_mesher.hpp"
#include "support/fields.hpp"
#include "support/host.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

/// Makes a field with the same surface from a true distance.
struct Distortion {
    const char* name;
    float (*of)(float distance, const Vec3& at);
};

const std::vector<Distortion> distortions{
    {"slope 0.001", [](float d, const Vec3& /*at*/) { return d * 0.001F; }},
    {"slope 0.02", [](float d, const Vec3& /*at*/) { return d * 0.02F; }},
    {"slope 7", [](float d, const Vec3& /*at*/) { return d * 7; }},
    {"slope 100,000", [](float d, const Vec3& /*at*/) { return d * 1e5F; }},
    {"squared", [](float d, const Vec3& /*at*/) { return (d + 60) * (d + 60) - 3600; }},
    {"density", [](float d, const Vec3& /*at*/) { return std::tanh(d / 3); }},
    {"clamped", [](float d, const Vec3& /*at*/) { return std::clamp(d, -1.5F, 1.5F); }},
    {"uneven", [](float d, const Vec3& at) { return d * std::exp(at.x / 12); }}};

const Distortion undistorted{"true", [](float d, const Vec3& /*at*/) { return d; }};

/// The top of a ball, in two materials. The place is near the top.
std::shared_ptr<const Generator> hill(const Distortion& distortion, const Vec3& place = Vec3(0)) {
    return std::make_shared<Field>(
        [=](const Vec3& point) {
            const Vec3 at = point - place;
            return distortion.of(glm::distance(at, Vec3(11, -58.2F, -7)) - 60, at);
        },
        [=](const Vec3& point) { return MaterialBlend::only(point.z - place.z < 2.5F ? 1 : 2); });
}

struct Vertex {
    Vec3 normal;
    MaterialBlend materials;
};

/// The surface within a box round the origin, at full detail.
class Picture {
public:
    explicit Picture(const Terrain& terrain) {
        for (const Vec3i& index : VoxelRange{Vec3i(-1), Vec3i(0)}) {
            const SmoothChunk chunk{.key = {index}, .size = 24, .materials = true};
            VoxelBuffer voxels;
            must(terrain.snapshot().read(blocks_to_mesh(chunk)[0], voxels));
            const Mesh mesh = must(mesh_smooth(chunk, {&voxels, 1}));
            for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
                const Vec3 at = Vec3(index * 24) + mesh.positions[i];
                vertices[{at.x, at.y, at.z}] = {mesh.normals[i], mesh.materials[i]};
            }
        }
    }

    std::map<std::array<float, 3>, Vertex> vertices;
};

Vec3 position_of(const std::array<float, 3>& key) {
    return {key[0], key[1], key[2]};
}

/// Of every mode, and every way to soften one.
std::vector<Brush> brushes(const Vec3d& center, double radius) {
    const Sphere ball{center, radius};
    const Transform on_ball = placed(center, radius);
    return {
        {.shape = ball, .material = 5},
        {ball, BrushMode::remove},
        {.shape = ball, .smoothness = 3, .material = 5},
        {.shape = ball, .mode = BrushMode::remove, .smoothness = 3},
        {.shape = ball, .strength = 0.3F, .material = 5},
        {.shape = ball, .mode = BrushMode::remove, .strength = 0.2F},
        {.shape = ball, .mode = BrushMode::remove, .strength = 0.6F, .falloff = 5},
        {graph_shape("given - 0.3 * max(0, 1 - x^2 - y^2 - z^2)", 1), BrushMode::replace, on_ball},
        {.shape = ball, .mode = BrushMode::paint, .material = 5},
        {ball, BrushMode::smooth},
        {.shape = ball, .mode = BrushMode::flatten, .normal = {0.3, 1, 0}},
        {.shape = ball, .mode = BrushMode::flatten, .strength = 0.3F, .normal = {0.3, 1, 0}},
        {.shape = ball, .mode = BrushMode::grow, .amount = 0.3F},
        {.shape = ball, .mode = BrushMode::grow, .amount = 3},
        {.shape = ball, .mode = BrushMode::grow, .amount = -3}};
}

TEST(BrushesOnAnyField, GiveTheSameSurfaceAndMaterialsAndLeaveTheRestAlone) {
    const Vec3d center(0.3, 0.8, 0.2);
    int number = 0;
    for (const Brush& brush : brushes(center, 10)) {
        SCOPED_TRACE(++number);
        Terrain plain = make_terrain(hill(undistorted));
        must(plain.edit(brush));
        const Snapshot expected = plain.snapshot();
        for (const Distortion& distortion : distortions) {
            SCOPED_TRACE(distortion.name);
            Terrain terrain = make_terrain(hill(distortion));
            const Picture before(terrain);
            must(terrain.edit(brush));
            const Picture after(terrain);
            double worst = 0;
            double sum = 0;
            int other_materials = 0;
            for (const auto& [key, vertex] : after.vertices) {
                const Vec3d at = position_of(key);
                if (glm::distance(at, center) > 15) {
                    continue;
                }
                const Vec3d normal = vertex.normal;
                const RayHit hit = must(expected.raycast({at + normal * 0.5, -normal})).value();
                const DistanceSample sample = must(expected.distance(at));
                const auto gap =
                    static_cast<double>(std::abs(sample.distance) / glm::length(sample.gradient));
                worst = std::max(worst, std::min(gap, std::abs(hit.distance - 0.5)));
                sum += gap;
                other_materials += vertex.materials.weight_of(hit.material) < 64 ? 1 : 0;
            }
            EXPECT_LT(worst, 0.15);
            EXPECT_LT(sum, 0.02 * 700);
            EXPECT_LE(other_materials, 4);

            const double reach = (std::holds_alternative<Sphere>(brush.shape) ? 12 : 19) +
                                 static_cast<double>(brush.smoothness);
            for (const auto& [key, vertex] : before.vertices) {
                if (glm::distance(Vec3d(position_of(key)), center) > reach) {
                    ASSERT_TRUE(after.vertices.contains(key));
                    ASSERT_EQ(after.vertices.at(key).materials, vertex.materials);
                }
            }
        }
    }
}

TEST(BrushesOnAnyField, CutTrueAndSmoothlyShadedBallsFarFromTheSurfaceToo) {
    for (const Distortion& distortion : distortions) {
        for (const float side : {-1.0F, 1.0F}) {
            const Vec3 center(0.3F, 15 * side, 0.2F);
            Terrain terrain = make_terrain(hill(distortion));
            const Brush brush{Sphere{center, 6}, side > 0 ? BrushMode::add : BrushMode::remove};
            must(terrain.edit(brush));
            EXPECT_FALSE(must(terrain.edit(brush)).bounds) << distortion.name;
            int count = 0;
            for (const auto& [key, vertex] : Picture(terrain).vertices) {
                if (const Vec3 way = position_of(key) - center; glm::length(way) < 8) {
                    ASSERT_NEAR(glm::length(way), 6, 0.03) << distortion.name;
                    ASSERT_GT(glm::dot(vertex.normal, way / 6.0F) * side, 0.99) << distortion.name;
                    ++count;
                }
            }
            EXPECT_GT(count, 600);
        }
    }
}

TEST(BrushesOnAnyField, GiveTheSameBitsWhereverTheTilesLie) {
    const Vec3i shift(37, -21, 11);
    const std::vector<Brush> here = brushes({0.25, 0.75, 0.5}, 34);
    const std::vector<Brush> there = brushes(Vec3d(0.25, 0.75, 0.5) + Vec3d(shift), 34);
    for (std::size_t i = 0; i < here.size(); ++i) {
        const Distortion& distortion = distortions[distortions.size() - 1 - i % 3];
        Terrain first = make_terrain(hill(distortion));
        Terrain second = make_terrain(hill(distortion, shift));
        EXPECT_TRUE(must(first.edit(here[i])).bounds);
        must(second.edit(there[i]));
        const Box box{{-44, -20, -44}, {44, 40, 44}};
        EXPECT_TRUE(
            voxel_bytes(first.snapshot(), box) ==
            voxel_bytes(second.snapshot(), {box.min + Vec3d(shift), box.max + Vec3d(shift)}))
            << i;
    }
}

TEST(BrushesOnAnyField, GrowByTheirAmountHoweverLarge) {
    for (const float amount : {-20.0F, -7.0F, 1.0F, 4.0F, 11.0F, 20.0F}) {
        Terrain terrain = make_terrain(hill(distortions[5]));
        must(terrain.edit(Brush{
            .shape = Sphere{{}, 36}, .mode = BrushMode::grow, .falloff = 0, .amount = amount}));
        for (int x = -8; x <= 8; x += 2) {
            const Vec3d hit = must(terrain.snapshot().raycast({{x, 90, 1.5}})).value().position;
            ASSERT_NEAR(glm::distance(hit, Vec3d(11, -58.2, -7)), 60 + amount, 0.15) << amount;
        }
    }
}

TEST(BrushesOnAnyField, KeepItsScaleOverHundredsOfStretchedAndWeakStrokes) {
    Terrain terrain = make_terrain(hill(distortions[3]));
    for (int step = 0; step < 200; ++step) {
        const Transform squashed{{0.2 * step - 20, -8, 0}, {{{2, 0, 0}, {0, 5, 0}, {0, 0, 5}}}};
        must(terrain.edit(Brush{Sphere{}, BrushMode::remove, squashed, step % 2 == 0 ? 1 : 0.5F}));
    }
    const Vec3d wall = must(terrain.snapshot().raycast({{17, -8, 0}})).value().position;
    EXPECT_NEAR(wall.y, -13, 0.1);
    // The shape's own slope there is 0.4.
    const float slope = glm::length(must(terrain.snapshot().distance(wall)).gradient);
    EXPECT_TRUE(slope > 0.3e5F && slope < 1e5F) << slope;
}

TEST(BrushesOnAnyField, GiveGrownMatterTheLookOfWhatItGrewFrom) {
    const Color red{200, 0, 0};
    for (const float amount : {0.2F, 1.0F, 6.0F}) {
        Terrain terrain = make_terrain(hill(distortions[1]));
        must(terrain.edit(Brush{.shape = Sphere{{}, 6}, .material = 5, .color = red}));
        const Brush grow{
            .shape = Sphere{{}, 22}, .mode = BrushMode::grow, .falloff = 0, .amount = amount};
        for (float grown = 0; grown < 5.9F; grown += amount) {
            EXPECT_FALSE(must(terrain.edit(grow)).added.contains(0));
        }
        const RayHit top = must(terrain.snapshot().raycast({{0, 50, 0}})).value();
        EXPECT_NEAR(top.position.y, 12, 0.4) << amount;
        EXPECT_EQ(top.material, 5);
        EXPECT_EQ(must(terrain.snapshot().voxel({0, 12, 0})).color, red);
        EXPECT_EQ(must(terrain.snapshot().raycast({{0, 50, -17}}))->material, 1);
        EXPECT_EQ(must(terrain.snapshot().raycast({{0, 50, 17}}))->material, 2);
    }
}

TEST(BrushesOnChangingGround, NeverDoEachOthersWork) {
    Dice dice(1);
    for (int round = 0; round < 24; ++round) {
        const bool adds = round % 2 == 0;
        Terrain terrain = make_terrain(hill(dice.among(distortions)));
        const Snapshot first = terrain.snapshot();
        for (int stroke = 0; stroke < 6; ++stroke) {
            Brush brush{dice.among(unit_shapes()), adds ? BrushMode::add : BrushMode::remove,
                        random_transform(dice, dice.point(8), dice.wide(3, 8))};
            brush.strength = dice.one_in(3) ? 0.5F : 1;
            brush.smoothness = dice.one_in(3) ? 2 : 0;
            brush.mode = dice.one_in(4) ? BrushMode::grow : brush.mode;
            brush.amount = adds ? 2 : -2;
            must(terrain.edit(brush));
        }
        const Snapshot edited = terrain.snapshot();
        const auto later = hill(dice.among(distortions), dice.point(12));
        terrain.set_generator(later);

        for (int lod = 0; lod < 4; ++lod) {
            const BlockRequest block{Vec3i(-24), Vec3i(48 >> lod), lod};
            std::array<VoxelBuffer, 4> voxels;
            must(first.read(block, voxels[0]));
            must(edited.read(block, voxels[1]));
            later->generate(block, voxels[2]);
            must(terrain.snapshot().read(block, voxels[3]));
            for (std::size_t i = 0; i < voxels[0].voxel_count(); ++i) {
                const auto is_done = [&](std::size_t which) {
                    return is_matter(voxels[which].sdf[i]) == adds;
                };
                const bool was_turned = !is_done(0) && is_done(1);
                ASSERT_TRUE(is_done(1) || !is_done(0)) << round;
                ASSERT_TRUE(is_done(3) || !(was_turned || is_done(2))) << round;
            }
        }
    }
}

TEST(BrushesOnChangingGround, LeaveNoTraceOnGroundThatHasMovedAwayFromThem) {
    Terrain terrain = make_terrain(hill(undistorted));
    const Picture untouched(terrain);
    const ModifierId mountain = must(terrain.add_modifier({Sphere{{}, 40}}));
    must(terrain.edit(Brush{Capsule{{-20, 9, 0}, {20, 9, 0}, 4}, BrushMode::remove}));
    must(terrain.remove_modifier(mountain));
    const Picture after(terrain);
    EXPECT_EQ(after.vertices.size(), untouched.vertices.size());
    for (const auto& [key, vertex] : untouched.vertices) {
        ASSERT_TRUE(after.vertices.contains(key));
    }
}

TEST(FrozenGround, KeepsItsSurfaceAtAnyScaleAndUnderAnUndoneDig) {
    for (const Distortion& distortion : distortions) {
        Terrain terrain = make_terrain(hill(distortion));
        const auto height = [&] {
            return must(terrain.snapshot().raycast({{3, 20, 1}}))->position.y;
        };
        const double before = height();
        must(terrain.edit(Freeze{cube_around({}, 12)}));
        terrain.set_generator(nullptr);
        EXPECT_NEAR(height(), before, 0.002) << distortion.name;
        must(terrain.edit(Brush{Sphere{{3, 0, 1}, 4}, BrushMode::remove}));
        EXPECT_NEAR(height(), -4, 0.02) << distortion.name;
        must(terrain.undo());
        EXPECT_NEAR(height(), before, 0.002) << distortion.name;
    }
}

}  // namespace
}  // namespace karst::test
