#include <cmath>
#include <numbers>

#include "core/src/text.hpp"
#include "core/src/voxel_range.hpp"
#include "support/block_faces.hpp"
#include "support/host.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

/// The plain way: matter is held if it is on a side of the box, or next to matter that is held.
std::set<std::array<int, 3>> loose_voxels(const Snapshot& world, const VoxelRange& range) {
    VoxelBuffer voxels;
    must(world.read({range.first, range.size()}, voxels));
    std::set<std::array<int, 3>> loose;
    for (const Vec3i& voxel : range.expanded(-1)) {
        if (is_matter(voxels.sdf[voxels.index(voxel - range.first)])) {
            loose.insert({voxel.x, voxel.y, voxel.z});
        }
    }
    const auto touches_held_matter = [&](const std::array<int, 3>& voxel) {
        for (int side = 0; side < 6; ++side) {
            std::array<int, 3> next = voxel;
            next[side / 2] += side % 2 * 2 - 1;
            const Vec3i at = Vec3i(next[0], next[1], next[2]) - range.first;
            if (is_matter(voxels.sdf[voxels.index(at)]) && !loose.contains(next)) {
                return true;
            }
        }
        return false;
    };
    while (std::erase_if(loose, touches_held_matter) > 0) {
    }
    return loose;
}

TEST(LoosePieces, AreWhatAPlainSearchFindsAndLeaveTheRestOfTheSurfaceAsItWas) {
    const VoxelRange range{Vec3i(-14), Vec3i(14)};
    const Box around = cube_around(Vec3d(0), 20);
    std::size_t pieces_seen = 0;
    for (const char* scale : {"1", "0.02", "300"}) {
        Terrain terrain = make_terrain(compiled(formula_graph(concat(
            scale, " * (y / 9 + sin(x * 0.9 + z) * sin(y * 0.8) * sin(z * 0.7 + 1) + 0.01)"))));
        const Snapshot before = terrain.snapshot();
        const std::set<std::array<int, 3>> expected = loose_voxels(before, range);
        const Detachment detached = must(terrain.detach_loose_pieces(range.box()));
        const Snapshot after = terrain.snapshot();

        std::size_t count = 0;
        for (const LoosePiece& piece : detached.pieces) {
            Weld weld;
            weld.add(piece.mesh, piece.voxels.position);
            EXPECT_TRUE(is_sound(piece.mesh));
            EXPECT_TRUE(weld.is_closed());
            EXPECT_GT(weld.volume(), 0);
            count += piece.voxel_count;
        }
        pieces_seen += detached.pieces.size();
        EXPECT_EQ(count, expected.size());
        EXPECT_EQ(detached.result.removed.at(0), static_cast<double>(count));
        EXPECT_TRUE(detached.result.added.empty());
        EXPECT_TRUE(must(terrain.detach_loose_pieces(range.box())).pieces.empty());

        // The ground that stays, and the air that places its surface, keep their very values.
        VoxelBuffer old;
        VoxelBuffer now;
        must(before.read({Vec3i(-16), Vec3i(33)}, old));
        must(after.read({Vec3i(-16), Vec3i(33)}, now));
        for (const Vec3i& voxel : range) {
            const std::size_t index = old.index(voxel + 16);
            const bool stays =
                is_matter(old.sdf[index]) && !expected.contains({voxel.x, voxel.y, voxel.z});
            ASSERT_EQ(is_matter(now.sdf[index]), stays);
            for (int side = 0; side < 6 && stays; ++side) {
                Vec3i next = voxel + 16;
                next[side / 2] += side % 2 * 2 - 1;
                ASSERT_EQ(now.sdf[now.index(next)], old.sdf[old.index(next)]);
            }
        }
        EXPECT_TRUE(must(terrain.undo()));
        EXPECT_FALSE(must(terrain.undo()));
        EXPECT_TRUE(same_voxels(terrain.snapshot(), before, around));
    }
    EXPECT_GT(pieces_seen, 30);
}

TEST(LoosePieces, OfAPillarThatIsCutHaveItsShapeAndPaintAndCanBePutBack) {
    Terrain terrain = must(Terrain::create({.generator = compiled(formula_graph("y")),
                                            .threading = {0},
                                            .space = {.voxel_size = 0.5}}));
    const Box box{{-20, -2, -20}, {20, 40, 20}};
    must(terrain.edit(Brush{Capsule{{0, 0, 0}, {0, 15, 0}, 1}}));
    must(terrain.edit(Brush{.shape = Sphere{{0.1, 20, 0}, 10}, .material = 7}));
    EXPECT_TRUE(must(terrain.detach_loose_pieces(box)).pieces.empty());

    must(terrain.edit(Brush{Box{{-5, 2, -5}, {5, 9.9, 5}}, BrushMode::remove}));
    const Detachment detached = must(terrain.detach_loose_pieces(box));
    ASSERT_EQ(detached.pieces.size(), 1);
    const LoosePiece& ball = detached.pieces[0];
    const double volume = 4 * std::numbers::pi / 3 * 8000;
    Weld weld;
    weld.add(ball.mesh, ball.voxels.position);
    EXPECT_TRUE(weld.is_closed());
    EXPECT_NEAR(weld.volume(), volume, 0.01 * volume);
    EXPECT_NEAR(static_cast<double>(ball.voxel_count), volume, 0.01 * volume);
    EXPECT_LT(glm::distance(ball.center, Vec3d(0.2, 40, 0)), 0.1);
    EXPECT_EQ(ball.mesh.materials.back().weight_of(7), 255);
    EXPECT_NEAR(detached.result.bounds->max.y, 30, 1.5);

    // Nothing is left of it for a brush to grow from.
    const Ray down{{0, 50, 0}};
    must(terrain.edit(Brush{.shape = Sphere{{0, 25, 0}, 12}, .mode = BrushMode::grow}));
    EXPECT_NEAR(must(terrain.snapshot().raycast(down))->position.y, 2, 0.1);
    must(terrain.undo());
    must(terrain.edit(ball.voxels));
    EXPECT_NEAR(must(terrain.snapshot().raycast(down))->position.y, 30, 0.05);
}

TEST(LoosePieces, OfBlocksTakeTheirPlantsButNotTheWaterAndAreHeldByWhatCannotBeDug) {
    Terrain terrain = must(Terrain::create(
        {.threading = {0}, .edits = {.undiggable = {.types = {slab}}}, .blocks = {test_blocks()}}));
    const auto put = [&](const Vec3i& position, std::uint16_t type) {
        must(terrain.edit(SetVoxel{.position = position, .type = type}));
    };
    must(terrain.edit(Brush{.shape = Box{{-20, 0, 0}, {19, 1, 0}}, .type = stone}));
    put({3, 2, 0}, plant);
    put({4, 2, 0}, water);
    put({20, 2, 0}, stone);  // It shares only an edge.
    put({0, 8, 0}, stone);
    put({0, 9, 0}, slab);
    const Detachment detached = must(terrain.detach_loose_pieces(cube_around(Vec3d(0), 30)));
    ASSERT_EQ(detached.pieces.size(), 2);
    EXPECT_EQ(detached.pieces[0].voxel_count, 81);
    EXPECT_EQ(detached.pieces[1].center, Vec3d(20.5, 2.5, 0.5));
    EXPECT_EQ(detached.pieces[1].mesh.triangle_count(), 12);
    const Mesh& beam = detached.pieces[0].mesh;
    EXPECT_EQ(beam.bounds().size().x, 40);
    ASSERT_EQ(beam.surfaces.size(), 2);
    EXPECT_EQ(beam.surfaces[0].index_count + beam.surfaces[1].index_count, beam.indices.size());
    EXPECT_EQ(detached.result.blocks_removed,
              (std::map<std::uint16_t, std::size_t>{{stone, 81}, {plant, 1}}));
}

TEST(LoosePieces, AreHeldAtTheWorldsBoundsAndNeedASensibleBox) {
    Terrain terrain = must(Terrain::create({.generator = compiled(formula_graph("y")),
                                            .threading = {0},
                                            .space = {.bounds = cube_around(Vec3d(0), 8)}}));
    EXPECT_TRUE(must(terrain.detach_loose_pieces(cube_around(Vec3d(0), 20))).pieces.empty());
    EXPECT_TRUE(must(terrain.detach_loose_pieces(cube_around(Vec3d(90), 20))).pieces.empty());
    EXPECT_TRUE(fails_with(terrain.detach_loose_pieces(cube_around(Vec3d(0), 200)), {"256"}));
    EXPECT_TRUE(fails_with(terrain.detach_loose_pieces({Vec3d(std::nan("")), Vec3d(1)}),
                           {"min below max"}));
}

}  // namespace
}  // namespace karst::test
