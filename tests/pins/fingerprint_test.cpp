// The warning that a save gives when it is opened with another generator.
#include <algorithm>

#include "karst/formats/world_file.hpp"
#include "karst/generators/cache.hpp"
#include "karst/terrain/terrain.hpp"
#include "streaming/src/blocks/block_codec.hpp"
#include "support/graphs.hpp"

namespace karst::test {
namespace {

using AnyGenerator = std::shared_ptr<const Generator>;

World example_world(const std::string& name) {
    return must(
        load_world(std::filesystem::path(KARST_SOURCE_DIR) / "examples/worlds" / (name + ".json")));
}

AnyGenerator generator_of(const World& world) {
    return must(set_up_world(world)).settings.generator;
}

std::uint64_t saved_fingerprint(AnyGenerator generator) {
    const std::shared_ptr<Store> store = make_memory_store();
    Terrain terrain = must(
        Terrain::create({.generator = std::move(generator), .threading = {0}, .save = {store}}));
    must(terrain.set_world_data("day 1"));
    must(terrain.commit_and_wait());
    return must(streaming::decode_world(must(store->read(streaming::WorldRecord::key)).value()))
        .fingerprint;
}

bool warns(std::uint64_t saved, AnyGenerator generator) {
    const std::shared_ptr<Store> store = make_memory_store();
    must(store->commit(std::array{
        Record{streaming::WorldRecord::key, streaming::encode(streaming::WorldRecord{saved})}}));
    Terrain terrain = must(
        Terrain::create({.generator = std::move(generator), .threading = {0}, .save = {store}}));
    return !terrain.update().warnings.empty();
}

TEST(Fingerprints, NoticeEveryChangeToStructures) {
    const World world = example_world("blocky");
    const std::uint64_t saved = saved_fingerprint(generator_of(world));
    EXPECT_FALSE(warns(saved, with_cache(generator_of(example_world("blocky")), 1 << 20)));
    const std::vector<void (*)(StructurePass&)> changes{
        [](StructurePass& pass) { ++pass.seed; },
        [](StructurePass& pass) { ++pass.spacing; },
        [](StructurePass& pass) { pass.chance -= 0.01F; },
        [](StructurePass& pass) { ++pass.min_y; },
        [](StructurePass& pass) { --pass.max_y; },
        [](StructurePass& pass) { pass.on.insert(2); },
        [](StructurePass& pass) { pass.on_ground = !pass.on_ground; },
        [](StructurePass& pass) { pass.rotate = !pass.rotate; },
        [](StructurePass& pass) { pass.replace = !pass.replace; },
        [](StructurePass& pass) { ++pass.structures[0].anchor.y; },
        [](StructurePass& pass) { pass.structures[0].blocks.back() = 2; },
        [](StructurePass& pass) {
            pass.structures.push_back({Vec3i(1), {2}});
        },
        [](StructurePass& pass) {
            pass.condition = Graph();
            pass.condition->add("out", "CustomOutput", {{"value", "x"}});
        }};
    for (std::size_t i = 0; i < changes.size(); ++i) {
        World changed = world;
        changes[i](std::get<StructurePass>(changed.passes[2]));
        EXPECT_TRUE(warns(saved, generator_of(changed))) << i;
    }
}

TEST(Fingerprints, NoticeOnePixelOfAnImageButNotItsAddress) {
    const auto with_pixel = [](float height) {
        std::vector<float> pixels(512 * 512);
        pixels[300 * 512 + 301] = height;
        Graph graph = formula_graph("y - map");
        graph.add(
            "map", "Image",
            {{"image", std::make_shared<const Image>(must(Image::create(512, 512, pixels)))}});
        return compiled(graph);
    };
    const AnyGenerator first = with_pixel(1);
    EXPECT_FALSE(warns(saved_fingerprint(first), with_pixel(1)));
    EXPECT_TRUE(warns(saved_fingerprint(first), with_pixel(2)));
}

TEST(Fingerprints, IgnoreTheOrderAndNamesOfNodesAndFoliage) {
    for (const char* const name : {"biomes", "caves", "hills", "island", "planet", "valley"}) {
        World world = example_world(name);
        const std::uint64_t saved = saved_fingerprint(generator_of(example_world(name)));
        std::reverse(world.graph.nodes.begin(), world.graph.nodes.end());
        std::erase_if(world.graph.nodes,
                      [](const Node& node) { return node.type == "RenderMesh"; });
        EXPECT_FALSE(warns(saved, generator_of(world))) << name;
    }
    const auto named = [](const std::string& noise) {
        Graph graph = formula_graph("y + " + noise);
        graph.add(noise, "Noise2D");
        return compiled(graph);
    };
    EXPECT_FALSE(warns(saved_fingerprint(named("hills")), named("dunes")));
}

TEST(Fingerprints, OfAnotherSchemeAreComparedByTheirSamples) {
    const AnyGenerator flat = compiled(formula_graph("y"));
    const std::uint64_t later = (saved_fingerprint(flat) ^ 0xabcd00U) + 2;
    EXPECT_FALSE(warns(later, flat));
    EXPECT_TRUE(warns(later, compiled(formula_graph("y + 1"))));
}

/// If one differs while the world is as it was, players' saves would give a false warning. Raise
/// `formula_scheme` in terrain/src/fingerprint.cpp, and only then put the new values here.
TEST(Fingerprints, OfTheExampleWorldsStayOrChangeTheirScheme) {
    const std::map<std::string, std::uint64_t> of_scheme_1{
        {"biomes", 0x1c788aa83296cf02U}, {"blocky", 0x0f4bcebed8c2bd02U},
        {"caves", 0x8ce3d3086b697c02U},  {"hills", 0xb201ff86dcc88702U},
        {"island", 0xa896c450523c2a02U}, {"planet", 0xc12d5382cf8abb02U},
        {"valley", 0xfa0159510657bd02U}};
    for (const auto& [name, fingerprint] : of_scheme_1) {
        EXPECT_EQ(saved_fingerprint(generator_of(example_world(name))), fingerprint) << name;
    }
}

}  // namespace
}  // namespace karst::test
