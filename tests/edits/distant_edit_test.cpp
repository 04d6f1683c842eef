// What players build, seen at coarse LODs.
#include "support/host.hpp"
#include "support/random_edits.hpp"
#include "support/watched_store.hpp"

namespace karst::test {
namespace {

struct ShownVertex {
    Vec3d at;
    Vec3d normal;
    MaterialBlend materials;
    Color color;
};

Terrain at_one_lod(std::shared_ptr<const Generator> generator, int lod) {
    LodSettings settings{.chunk_size = 16, .lod_count = lod + 1};
    settings.finest_lod = lod;
    return make_terrain(std::move(generator), 0, settings);
}

std::vector<ShownVertex> look_at(Terrain& terrain, double reach) {
    must(terrain.add_viewer({{}, reach}));
    Host host;
    host.settle(terrain);
    std::vector<ShownVertex> all;
    for (const auto& [key, chunk] : host.chunks) {
        const Mesh& mesh = *chunk.mesh;
        for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
            all.push_back({Vec3d(chunk.origin) + Vec3d(mesh.positions[i]), mesh.normals[i],
                           mesh.materials.empty() ? MaterialBlend{} : mesh.materials[i],
                           mesh.colors.empty() ? Color{} : mesh.colors[i]});
        }
    }
    return all;
}

std::shared_ptr<const Generator> plain(const std::string& formula = "y - 5.4") {
    return compiled(formula_graph(formula));
}

VoxelBuffer lattice_round(const Terrain& terrain, const BlockRequest& block) {
    VoxelBuffer voxels;
    must(terrain.snapshot().read(block, voxels));
    return voxels;
}

/// Within one layer, from the matter that is nearest to a place.
std::vector<Vec3d> matter_joined_to(const Vec3d& place, const Terrain& terrain,
                                    const BlockRequest& layer) {
    VoxelBuffer voxels = lattice_round(terrain, layer);
    std::vector<Vec3i> found;
    const auto distance = [&](const Vec3i& voxel) {
        return glm::distance(Vec3d(layer.position(voxel)), place);
    };
    for (const Vec3i& voxel : VoxelRange::of_size(layer.size)) {
        if (is_matter(voxels.sdf[voxels.index(voxel)]) &&
            (found.empty() || distance(voxel) < distance(found[0]))) {
            found = {voxel};
        }
    }
    std::vector<Vec3d> joined;
    for (std::size_t next = 0; next < found.size(); ++next) {
        const Vec3i voxel = found[next];
        float& value = voxels.sdf.edit()[voxels.index(voxel)];
        if (is_matter(value)) {
            value = 1;
            joined.emplace_back(layer.position(voxel));
            found.insert(found.end(), {voxel + Vec3i(1, 0, 0), voxel - Vec3i(1, 0, 0),
                                       voxel + Vec3i(0, 0, 1), voxel - Vec3i(0, 0, 1)});
        }
    }
    return joined;
}

TEST(DistantEdits, BallsAndPitsKeepTheirShapeShadingAndMaterial) {
    const Vec3d center(3.3, 7.1, -2.6);
    for (int lod = 1; lod <= 4; ++lod) {
        for (const double side : {1.0, -1.0}) {
            SCOPED_TRACE(testing::Message() << lod << ' ' << side);
            const double cell = 1 << lod;
            Terrain terrain = at_one_lod(plain(lod % 2 == 0 ? "y - 5.4" : "300 * (y - 5.4)"), lod);
            must(terrain.edit(Brush{.shape = Sphere{center, 60},
                                    .mode = side > 0 ? BrushMode::add : BrushMode::remove,
                                    .material = 5}));
            int count = 0;
            for (const ShownVertex& vertex : look_at(terrain, 70)) {
                const Vec3d way = vertex.at - center;
                if (side * (vertex.at.y - 5.4) > 2 * cell) {
                    ASSERT_NEAR(glm::length(way), 60, 0.06 * cell);
                    ASSERT_GT(side * glm::dot(vertex.normal, glm::normalize(way)),
                              std::cos(0.03 * lod));
                    ASSERT_GT(vertex.materials.weight_of(side > 0 ? 5 : 0), 215);
                    ++count;
                } else if (glm::length(way) > 60 + 2 * cell) {
                    ASSERT_NEAR(vertex.at.y, 5.4, 0.01);
                    ASSERT_GT(vertex.materials.weight_of(0), 245);
                }
            }
            EXPECT_GT(count, 30);
        }
    }
}

TEST(DistantEdits, AThinWallStaysClosedFacesOutwardsAndKeepsItsMaterialAtAnyAngle) {
    Dice dice(1);
    for (int round = 0; round < 40; ++round) {
        const int lod = 1 + round % 4;
        const double cell = 1 << lod;
        const double angle = round < 8 ? 0 : dice.wide(0, 3.2);
        const Vec3d across(std::cos(angle), 0, std::sin(angle));
        const Vec3d along(-across.z, 0, across.x);
        const Vec3d foot(dice.wide(0, 16), 0, 0);
        const double half = dice.wide(0.75, 2);
        SCOPED_TRACE(testing::Message() << round << ' ' << angle << ' ' << half);
        Terrain terrain = at_one_lod(plain(), lod);
        must(terrain.edit(Brush{.shape = Box{{-half, 0, -70}, {half, 80, 70}},
                                .transform = {foot, {{across, {0, 1, 0}, along}}},
                                .material = 5}));
        double top = 0;
        for (const ShownVertex& vertex : look_at(terrain, 100)) {
            const double aside = glm::dot(vertex.at - foot, across);
            top = std::max(top, vertex.at.y);
            if (vertex.at.y > 5.4 + cell) {
                ASSERT_LT(std::abs(aside), half + 1.5 * cell);
                ASSERT_GT(vertex.materials.weight_of(5), 128);
            }
            if (std::abs(vertex.at.y - 45) < 30 - cell &&
                std::abs(glm::dot(vertex.at - foot, along)) < 66 - 2 * cell) {
                ASSERT_GT(glm::dot(vertex.normal, across) * (aside > 0 ? 1 : -1), 0.5);
            }
        }
        EXPECT_NEAR(top, 80, cell);

        // Matter that meets only at a corner is meshed apart, so it must share edges.
        for (int y = 16; y <= 64; y += 1 << lod) {
            const BlockRequest layer{{-128, y, -128}, {256 >> lod, 1, 256 >> lod}, lod};
            const std::vector<Vec3d> wall = matter_joined_to(foot, terrain, layer);
            for (const double end : {-70.0, 70.0}) {
                const auto is_at_end = [&](const Vec3d& at) {
                    return std::abs(glm::dot(at - foot, along) - end) < 2 * cell;
                };
                ASSERT_TRUE(std::any_of(wall.begin(), wall.end(), is_at_end)) << y;
            }
        }
    }
}

TEST(DistantEdits, ThatAreSmallerThanACellNeitherSwellNorTakeRoom) {
    const auto store = make_memory_store();
    const std::vector<Edit> edits{
        SetVoxel{{0, 8, 0}, -1.0F}, SetVoxel{{0, 0, 0}, 1.0F},
        Brush{.shape = Sphere{{0, 6, 0}, 2.5}, .material = 5},
        Brush{Sphere{{0, 4, 0}, 3}, BrushMode::remove},
        Brush{.shape = Sphere{{0, 5, 0}, 2}, .mode = BrushMode::paint, .material = 5}};
    for (const Edit& edit : edits) {
        Terrain terrain = at_one_lod(plain(), 5);
        must(terrain.edit(edit));
        for (const ShownVertex& vertex : look_at(terrain, 100)) {
            ASSERT_NEAR(vertex.at.y, 5.4, 0.01);
            ASSERT_LT(vertex.materials.weight_of(5), 64);
        }
        Terrain saved = must(Terrain::create({.generator = plain(), .save = {store}}));
        must(saved.edit(edit));
        must(saved.commit_and_wait());
        EXPECT_FALSE(must(store->read({Vec3i(0), 9})));
    }
}

TEST(DistantEdits, ARoadStaysOnTheGround) {
    for (int lod = 2; lod <= 5; ++lod) {
        Terrain terrain = at_one_lod(plain(), lod);
        must(terrain.edit(Brush{Box{{-200, 4.5, -200}, {200, 6.5, 200}}}));
        for (const ShownVertex& vertex : look_at(terrain, 60)) {
            if (std::abs(vertex.at.x) < 130 && std::abs(vertex.at.z) < 130) {
                ASSERT_NEAR(vertex.at.y, 6, 1.5) << lod;
            }
        }
    }
}

TEST(DistantEdits, APaintedFieldKeepsItsColourAndOutline) {
    const Color red{200, 10, 30};
    for (int lod = 1; lod <= 5; ++lod) {
        for (const double height : {0.4, 5.4, 17.6, 30.9}) {
            Terrain terrain = at_one_lod(plain("y - " + std::to_string(height)), lod);
            must(terrain.edit(Brush{.shape = Box{{-100, height - 1, -100}, {100, height + 1, 100}},
                                    .mode = BrushMode::paint,
                                    .material = 5,
                                    .color = red}));
            for (const ShownVertex& vertex : look_at(terrain, 120)) {
                const double inside = 100 - std::max(std::abs(vertex.at.x), std::abs(vertex.at.z));
                if (inside > 1 << lod) {
                    ASSERT_GT(vertex.materials.weight_of(5), 215) << lod << ' ' << height;
                    ASSERT_LT(vertex.color.green, 50);
                } else if (inside < -(1 << lod)) {
                    ASSERT_EQ(vertex.materials.weight_of(5), 0);
                }
            }
        }
    }
}

TEST(DistantEdits, AndGroundThatDependsOnTheLodStayClosedAfterEveryGroup) {
    Graph graph;
    graph.add("bumps", "Noise3D", {{"period", 30}, {"octaves", 4}, {"lod_cutoff", 2}});
    graph.add("lod", "GetLOD");
    graph.add("shape", "Expression",
              {{"expression", "sqrt(x^2 + y^2 + z^2) - 48 + 9 * bumps - 1.5 * lod"}});
    graph.add("out", "OutputSDF", {{"sdf", "shape"}});
    Dice dice(2);
    Terrain terrain = make_terrain(compiled(graph), 2);
    const ViewerId id = must(terrain.add_viewer(on_top));
    Host host;
    host.settle(terrain);
    host.expects_closed = true;
    Viewer viewer = on_top;
    for (int step = 0; step < 40; ++step) {
        const Box wall{{-0.8, -25, -25}, {0.8, 25, 25}};
        must(terrain.edit(Brush{wall, step % 3 == 0 ? BrushMode::remove : BrushMode::add,
                                random_transform(dice, dice.point(70), 1)}));
        viewer.position =
            step % 5 == 0 ? Vec3d(dice.point(120)) : viewer.position + Vec3d(dice.point(12));
        must(terrain.set_viewer(id, viewer));
        ASSERT_NO_FATAL_FAILURE(
            host.apply(step % 2 == 0 ? terrain.wait_until_idle() : terrain.update()));
    }
    host.settle(terrain);
}

TEST(DistantEdits, AreReadAtTheirOwnLodAloneAndLookTheSameAfterReopening) {
    const auto store = std::make_shared<WatchedStore>();
    const TerrainSettings settings{.generator = plain(), .threading = {0}, .save = {store}};
    const Box area = cube_around({}, 64);
    std::string before;
    {
        Terrain terrain = must(Terrain::create(settings));
        must(terrain.edit(Brush{.shape = Box{{1, 0, -50}, {3, 45, 50}}, .material = 5}));
        before = voxel_bytes(terrain.snapshot(), area, 3);
    }
    const Terrain reopened = must(Terrain::create(settings));
    store->finest = max_lod_count;
    EXPECT_TRUE(voxel_bytes(reopened.snapshot(), area, 3) == before);
    EXPECT_EQ(store->finest, 3);
    EXPECT_FALSE(voxel_bytes(make_terrain(plain()).snapshot(), area, 3) == before);
}

TEST(DistantEdits, AreTheSameInASnapshotWhenEverItIsAsked) {
    Dice dice(3);
    const auto store = make_memory_store();
    Terrain eager = make_terrain(plain());
    Terrain lazy = must(Terrain::create({.generator = plain(), .threading = {0}, .save = {store}}));
    const Box area = cube_around({}, 40);
    std::vector<std::pair<Snapshot, std::array<std::string, 4>>> moments;
    for (int step = 0; step < 40; ++step) {
        const Edit edit = random_edit(dice, dice.point(20));
        must(eager.edit(edit));
        must(lazy.edit(edit));
        moments.emplace_back(lazy.snapshot(), std::array<std::string, 4>{});
        for (int lod = 1; lod < 4; ++lod) {
            moments.back().second[lod] = voxel_bytes(eager.snapshot(), area, lod);
        }
        if (dice.one_in(6)) {
            must(lazy.commit_and_wait());
        }
        const auto& [snapshot, expected] = dice.one_in(3) ? moments.back() : dice.among(moments);
        const int lod = dice.whole(1, 3);
        ASSERT_TRUE(voxel_bytes(snapshot, area, lod) == expected[lod]) << step;
    }
    for (const auto& [snapshot, expected] : moments) {
        ASSERT_TRUE(voxel_bytes(snapshot, area, 3) == expected[3]);
    }
}

constexpr std::uint16_t stone = 1;
constexpr std::uint16_t brick = 2;

Terrain stone_below_zero() {
    Graph graph;
    graph.add("block", "Select", {{"t", "y"}, {"threshold", 0}, {"a", stone}, {"b", 0}});
    graph.add("out", "OutputType", {{"value", "block"}});
    return make_terrain(compiled(graph));
}

TEST(DistantBlocks, AHouseKeepsItsWallsRoofAndColourWhereverItStands) {
    Dice dice(4);
    const Color red{200, 10, 30};
    for (int round = 0; round < 8; ++round) {
        const Vec3i low(dice.whole(0, 15), 0, dice.whole(0, 15));
        const Vec3i high = low + Vec3i(60, dice.whole(30, 40), 60);
        Terrain terrain = stone_below_zero();
        must(terrain.edit(Brush{.shape = Box{low, high}, .type = brick, .color = red}));
        must(terrain.edit(Brush{Box{low + Vec3i(1, 0, 1), high - 1}, BrushMode::remove}));
        for (int lod = 1; lod <= 4; ++lod) {
            const VoxelRange house{low >> lod, high >> lod};
            const VoxelBuffer voxels = lattice_round(terrain, {Vec3i(0), Vec3i(96 >> lod), lod});
            for (const Vec3i& cell : VoxelRange::of_size(voxels.size())) {
                const Vec3i on_side = Vec3i(glm::equal(cell, house.last)) +
                                      Vec3i(glm::equal(cell, house.first)) * Vec3i(1, 0, 1);
                const int sides = on_side.x + on_side.y + on_side.z;
                const std::size_t i = voxels.index(cell);
                if ((VoxelRange{cell, cell} & house).empty() || sides == 0) {
                    ASSERT_EQ(voxels.type[i], 0) << lod;
                } else if (sides == 1) {
                    ASSERT_EQ(voxels.type[i], brick) << lod;
                    ASSERT_EQ(voxels.color[i], red) << lod;
                }
            }
        }
    }
}

TEST(DistantBlocks, ADiagonalWallOfSingleBlocksHasNoGap) {
    for (int offset = 0; offset < 4; ++offset) {
        Terrain terrain = stone_below_zero();
        for (int z = 0; z < 64; ++z) {
            must(terrain.edit(
                Brush{.shape = Box{{z + offset, 0, z}, {z + offset, 31, z}}, .type = brick}));
        }
        for (int lod = 1; lod <= 4; ++lod) {
            const VoxelBuffer voxels = lattice_round(terrain, {Vec3i(0), Vec3i(80 >> lod), lod});
            for (int z = 0; z < 64 >> lod; ++z) {
                int solid = 0;
                for (int x = 0; x < voxels.size().x; ++x) {
                    solid += voxels.type[voxels.index({x, 1, z})] == brick ? 1 : 0;
                }
                ASSERT_TRUE(solid == 1 || solid == 2) << offset << ' ' << lod << ' ' << z;
            }
        }
    }
}

TEST(DistantBlocks, APitStaysOpenAndALoneBlockOrHoleVanishes) {
    Terrain terrain = stone_below_zero();
    must(terrain.edit(Brush{Box{{61, -37, -3}, {130, 9, 70}}, BrushMode::remove}));
    must(terrain.edit(SetVoxel{.position = {0, 0, 0}, .type = brick}));
    must(terrain.edit(SetVoxel{.position = {32, -32, 32}, .type = 0}));
    for (int lod = 2; lod <= 5; ++lod) {
        const BlockRequest block{{0, -64, 0}, Vec3i(160, 128, 96) >> lod, lod};
        const VoxelBuffer voxels = lattice_round(terrain, block);
        for (const Vec3i& cell : VoxelRange::of_size(block.size)) {
            const Vec3i at = block.position(cell);
            const bool is_in_pit = at.x >= 61 && at.x <= 130 && at.y >= -37 && at.z <= 70;
            ASSERT_EQ(voxels.type[voxels.index(cell)], at.y < 0 && !is_in_pit ? stone : 0) << lod;
        }
    }
}

}  // namespace
}  // namespace karst::test
