// Instances, attributes and partial rebuilds of a running graph.
#include <set>

#include "karst/modifiers/edit_json.hpp"
#include "support/host.hpp"

namespace karst::test {
namespace {

using Instances = std::map<std::uint64_t, Instance>;

GraphGenerator::Pointer meadow() {
    return must(compile_nodes(R"x(
        "give": {"type": "RegisterToChannel", "channel": "hill", "value": "tall", "bounds": [20, -99, 20, 28, 99, 28]},
        "hill": {"type": "QueryChannel", "channel": "hill"},
        "height": {"type": "Expression", "expression": "4 * sin(x / 9) * cos(z / 11) + hill"},
        "ground": {"type": "MakeHeightSurface", "height": "height"},
        "marked": {"type": "SetSurfaceAttribute", "surface": "ground", "name": "east", "value": "x"},
        "terrain": {"type": "GenerateMarchingCubeSurface", "surface": "marked"},
        "spots": {"type": "GenerateSurfacePoints", "surface": "ground", "cell_size": 2},
        "grass": {"type": "RenderMesh", "points": "spots", "max_lod": 1})x",
                              R"("parameters": {"tall": 0, "unused": 0})"));
}

Instances shown_in(const Host& host) {
    Instances all;
    for (const auto& [key, chunk] : host.chunks) {
        EXPECT_TRUE(key.lod <= 1 || chunk.instances.empty());
        for (const Instance& instance : chunk.instances) {
            EXPECT_TRUE(all.emplace(instance.id, instance).second);
        }
    }
    return all;
}

struct Meadow {
    explicit Meadow(std::shared_ptr<Store> store = nullptr)
        : terrain(must(Terrain::create({.generator = meadow(),
                                        .lod = small_lods,
                                        .threading = {0},
                                        .save = {std::move(store)}}))) {
        must(terrain.add_viewer({Vec3d(0), 200}));
        host.settle(terrain);
    }

    Instances after(const Edit& edit) {
        must(terrain.edit(must(edit_from_json(must(edit_to_json(edit))))));
        host.settle(terrain);
        return shown_in(host);
    }

    Terrain terrain;
    Host host;
};

/// Fault 21.
TEST(Foliage, GoesJustWhereItIsUnderminedAndStaysGoneAfterAReload) {
    const std::shared_ptr<Store> store = make_memory_store();
    auto world = std::make_unique<Meadow>(store);
    const Instances before = shown_in(world->host);
    ASSERT_GT(before.size(), 1000U);
    EXPECT_TRUE(world->after(
                    Brush{.shape = Sphere{Vec3d(0), 9}, .mode = BrushMode::paint, .material = 3}) ==
                before);

    // The second hole is in a chunk of LOD 1.
    const std::array holes{Sphere{{-1, 0, 0}, 7}, Sphere{{-24, 0, -24}, 5}};
    world->after(Brush{holes[0], BrushMode::remove});
    const Instances after = world->after(Brush{holes[1], BrushMode::remove});
    for (const auto& [id, instance] : before) {
        const double outside = std::min(glm::distance(instance.home, holes[0].center) - 7,
                                        glm::distance(instance.home, holes[1].center) - 5);
        ASSERT_TRUE(outside > -0.6 || !after.contains(id)) << outside;
        ASSERT_TRUE(outside < 0.8 || after.contains(id)) << outside;
    }
    world.reset();
    EXPECT_TRUE(shown_in(Meadow(store).host) == after);
}

TEST(Foliage, KeepsChangesInTheSaveAndGivesThemUpToUndo) {
    const std::shared_ptr<Store> store = make_memory_store();
    Meadow world(store);
    const Instances before = shown_in(world.host);
    const Instance first = before.begin()->second;
    const Instance last = before.rbegin()->second;
    Instances expected = before;
    expected.erase(first.id);
    expected[last.id].scale = {1, 2, 3};
    expected[last.id].data = {4, 5, 6, 7};
    world.after(ChangeInstance{first.id, first.home});
    EXPECT_TRUE(world.after(ChangeInstance{last.id, last.home, false, Vec3(1, 2, 3),
                                           expected[last.id].data}) == expected);
    must(world.terrain.commit_and_wait());
    EXPECT_TRUE(shown_in(Meadow(store).host) == expected);

    must(world.terrain.undo());
    EXPECT_TRUE(world.after(ChangeInstance{first.id, first.home, false}) == before);
}

TEST(Attributes, ReachEveryVertex) {
    const Meadow world;
    for (const auto& [key, chunk] : world.host.chunks) {
        ASSERT_EQ(chunk.mesh->attributes.size(), chunk.mesh->positions.size());
        for (std::size_t i = 0; i < chunk.mesh->positions.size(); ++i) {
            ASSERT_EQ(chunk.mesh->attributes[i],
                      chunk.mesh->positions[i].x + static_cast<float>(chunk.origin.x));
        }
    }
}

TEST(Parameters, RebuildOnlyWhatDependsOnThem) {
    Meadow world;
    const std::size_t built = world.terrain.stats().built_chunks;
    world.terrain.set_generator(must(meadow()->with_parameters({{"unused", 1}})));
    world.host.settle(world.terrain);
    EXPECT_EQ(world.terrain.stats().built_chunks, built);

    const auto taller = must(meadow()->with_parameters({{"tall", 40}}));
    world.terrain.set_generator(taller);
    world.host.settle(world.terrain);
    EXPECT_LT(world.terrain.stats().built_chunks, built + built / 4);
    EXPECT_TRUE(world.host.shows_the_same_as(fresh_load(taller, {{Vec3d(0), 200}})));
}

}  // namespace
}  // namespace karst::test
