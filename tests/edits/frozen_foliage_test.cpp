// Foliage on ground that is kept while the generator changes.
#include "support/host.hpp"

namespace karst::test {
namespace {

using Trees = std::map<std::uint64_t, Instance>;

Terrain woods(const std::string& lift, const SaveSettings& save) {
    const auto generator = must(compile_nodes(R"x(
        "height": {"type": "Expression", "expression": "4 * sin(x / 9) * cos(z / 11) + )x" +
                                              lift + R"x("},
        "ground": {"type": "MakeHeightSurface", "height": "height"},
        "terrain": {"type": "GenerateMarchingCubeSurface", "surface": "ground"},
        "spots": {"type": "GenerateSurfacePoints", "surface": "ground", "cell_size": 3},
        "trees": {"type": "RenderMesh", "points": "spots", "max_lod": 2})x"));
    return must(Terrain::create({.generator = generator,
                                 .lod = {.chunk_size = 16, .lod_count = 3, .lod_distance = 16},
                                 .threading = {0},
                                 .save = save}));
}

Trees trees_within(double reach, Terrain& terrain) {
    must(terrain.add_viewer({Vec3d(0), 130}));
    Host host;
    host.settle(terrain);
    Trees trees;
    for (const auto& [key, chunk] : host.chunks) {
        for (const Instance& tree : chunk.instances) {
            if (std::max(std::abs(tree.home.x), std::abs(tree.home.z)) < reach) {
                EXPECT_TRUE(trees.emplace(tree.id, tree).second);
            }
        }
    }
    return trees;
}

TEST(FrozenFoliage, StaysAsItWasAtEveryLodWhereverTheGeneratorGoes) {
    const SaveSettings save{make_memory_store()};
    Trees before;
    {
        Terrain terrain = woods("0", save);
        must(terrain.edit(Brush{Sphere{{9, 0, 9}, 6}, BrushMode::remove}));
        must(terrain.edit(Freeze{{{-81, -11, -81}, {81, 11, 81}}}));
        const Instance felled = must(terrain.snapshot().instances({Vec3d(-8), Vec3d(4)})).at(0);
        must(terrain.edit(ChangeInstance{felled.id, felled.home}));
        before = trees_within(78, terrain);
        ASSERT_GT(before.size(), 2000U);
        ASSERT_FALSE(before.contains(felled.id));
    }
    for (const char* const lift : {"0", "1", "-2.5", "300"}) {
        Terrain terrain = woods(lift, save);
        const Trees after = trees_within(78, terrain);
        // The new generator's own stand where its surface happens to meet the hole's.
        for (const auto& [id, tree] : after) {
            ASSERT_TRUE(glm::distance(tree.home, {9, 0, 9}) < 7.5 ||
                        (before.contains(id) && before.at(id) == tree))
                << lift;
        }
        for (const auto& [id, tree] : before) {
            ASSERT_TRUE(after.contains(id)) << lift;
        }
    }
}

TEST(FrozenFoliage, IsKeptWithGeneratedGroundAndCanStillBeUndermined) {
    const SaveSettings save{.store = make_memory_store(), .keep_generated = true};
    Trees before;
    {
        Terrain terrain = woods("0", save);
        before = trees_within(12, terrain);
        ASSERT_GT(before.size(), 50U);
    }
    Terrain terrain = woods("5", save);
    EXPECT_TRUE(trees_within(12, terrain) == before);
    const Instance& tree = before.begin()->second;
    const Box place = Box{tree.home, tree.home}.expanded(0.01);
    const std::vector<Instance> standing = must(terrain.snapshot().instances(place));
    ASSERT_EQ(std::count(standing.begin(), standing.end(), tree), 1);
    for (const Instance& other : standing) {
        ASSERT_TRUE(before.contains(other.id));
    }
    must(terrain.edit(Brush{Sphere{tree.home, 2}, BrushMode::remove}));
    EXPECT_TRUE(must(terrain.snapshot().instances(place)).empty());
    must(terrain.undo());
    EXPECT_TRUE(must(terrain.snapshot().instances(place)) == standing);
}

/// The homes of the trees round `middle`, from there, after they have been frozen and saved and the
/// generator's ground has left. Each must be as it was when it was frozen.
std::vector<Vec3d> frozen_trees_round(const Vec3d& middle) {
    const SaveSettings save{make_memory_store()};
    const auto slope = [&](double lift) {
        const auto generator =
            must(compile_nodes(R"x(
            "height": {"type": "Expression", "expression": "(x - east) / 8 + up"},
            "ground": {"type": "MakeHeightSurface", "height": "height"},
            "terrain": {"type": "GenerateMarchingCubeSurface", "surface": "ground"},
            "spots": {"type": "GenerateSurfacePoints", "surface": "ground", "cell_size": 4},
            "trees": {"type": "RenderMesh", "points": "spots", "max_lod": 1})x",
                               R"("precision": "double", "parameters": {"east": 0, "up": 0})"));
        return must(Terrain::create({.generator = must(generator->with_parameters(
                                         {{"east", middle.x}, {"up", middle.y + lift}})),
                                     .lod = small_lods,
                                     .threading = {0},
                                     .save = save}));
    };
    const Box place{middle - 16.0, middle + 16.0};
    std::vector<Instance> before;
    {
        Terrain terrain = slope(0.3);
        must(terrain.edit(Freeze{place.expanded(4)}));
        before = must(terrain.snapshot().instances(place));
    }
    const std::vector<Instance> after = must(slope(300).snapshot().instances(place));
    EXPECT_EQ(after.size(), before.size());
    std::vector<Vec3d> homes;
    for (std::size_t i = 0; i < std::min(before.size(), after.size()); ++i) {
        EXPECT_EQ(after[i].id, before[i].id);
        EXPECT_EQ(after[i].rotation, before[i].rotation);
        EXPECT_LT(glm::distance(after[i].home, before[i].home), 1e-6);
        EXPECT_LT(glm::distance(after[i].position, before[i].position), 1e-6);
        homes.push_back(after[i].home - middle);
    }
    return homes;
}

TEST(FrozenFoliage, KeepsItsPlacesFarOutInAWorldOfDoubles) {
    for (const Vec3d& middle : {Vec3d(0), Vec3d(1e9, -9e8, 8e8)}) {
        const std::vector<Vec3d> homes = frozen_trees_round(middle);
        EXPECT_NEAR(static_cast<double>(homes.size()), 64, 16);
        for (const Vec3d& home : homes) {
            ASSERT_NEAR(home.y, home.x / 8 + 0.3, 0.02);
        }
    }
}

}  // namespace
}  // namespace karst::test
