// The pins of whole worlds, with their edits and saves.
#include "karst/formats/world_file.hpp"
#include "karst/modifiers/edit_json.hpp"
#include "karst/streaming/save.hpp"
#include "pins/pins.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

TerrainSettings settings_of(const std::string& example) {
    const World world = must(load_world(source_folder / "examples/worlds" / (example + ".json")));
    return must(set_up_world(world)).settings;
}

template <class Key, class Amount>
void add_amounts(const std::map<Key, Amount>& amounts, Digest& digest) {
    for (const auto& [key, amount] : amounts) {
        digest.add(key, amount);
    }
}

Hashes hash_example_worlds() {
    const std::map<std::string, Vec3i> places{
        {"biomes", {-120, 30, 500}}, {"blocky", {90, 20, -60}}, {"caves", {0, 0, 0}},
        {"hills", {-300, 20, -100}}, {"island", {40, 40, 60}},  {"planet", {0, 1200, 0}},
        {"tiles", {0, 0, 0}},        {"valley", {20, 15, -20}}};
    Hashes hashes;
    for (const auto& [name, center] : places) {
        Terrain terrain = without_threads(settings_of(name));
        hash_world(name, terrain, center, hashes);
    }
    return hashes;
}

/// All that the frozen saves of format 2 show. Their smooth world's noise depends on the LOD.
Hashes hash_second_save() {
    Hashes hashes;
    for (const std::string kind : {"smooth", "blocky"}) {
        const std::filesystem::path folder = source_folder / "tests/frozen/save-2";
        TerrainSettings settings =
            must(set_up_world(must(load_world(folder / (kind + ".json"))))).settings;
        settings.save = {.store = must(open_save(folder / kind, SaveAccess::read)),
                         .commit_on_close = false};
        Terrain terrain = without_threads(settings);
        hash_world("save-2-" + kind, terrain, {0, 8, 0}, hashes);
    }
    return hashes;
}

/// The results, voxels, meshes and save of a run of edits, on smooth and on blocky ground.
Hashes hash_edits() {
    const ShapeLibrary shapes{{"octahedron", must(MeshShape::bake(octahedron(), 12))}};
    Hashes hashes;
    for (const std::string example : {"valley", "blocky"}) {
        const std::string name = "edited-" + example;
        TerrainSettings settings = settings_of(example);
        settings.save.store = make_memory_store();
        settings.modifiers = {{Sphere{{14, 9, -8}, 9}, ModifierMode::add, {}, 3, 7},
                              {Box{{-20, -4, 3}, {-6, 30, 17}}, ModifierMode::remove}};
        {
            Terrain terrain = without_threads(settings);
            Digest results;
            for (const std::string& line : frozen_lines("pins-1/edits.jsonl")) {
                // A world of blocks refuses the brushes that reshape distances.
                const Result<EditResult> done = terrain.edit(must(edit_from_json(line, shapes)));
                const EditResult result = done.value_or(EditResult{});
                results.add(done.has_value());
                add_amounts(result.added, results);
                add_amounts(result.removed, results);
                add_amounts(result.blocks_added, results);
                add_amounts(result.blocks_removed, results);
            }
            must(terrain.undo());
            for (int x = -20; x <= 20; x += 4) {
                const auto hit = must(terrain.snapshot().raycast({{x, 90, 3}, {0.125, -1, 0.25}}));
                results.add(hit.value_or(RayHit{}).position, hit.value_or(RayHit{}).normal);
            }
            hashes[name + "/results"] = results.text();
            hash_world(name, terrain, {0, 8, 0}, hashes);
        }
        hashes[name + "/reopened"] =
            hash_voxels(without_threads(settings).snapshot(), {0, 8, 0}, 48);
    }
    return hashes;
}

INSTANTIATE_TEST_SUITE_P(OfWorlds, Pins,
                         testing::Values(Subject{"ExampleWorlds", hash_example_worlds, 32},
                                         Subject{"Edits", hash_edits, 12},
                                         Subject{"SecondSave", hash_second_save, 8}));

}  // namespace
}  // namespace karst::test
