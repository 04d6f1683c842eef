// The test's own arithmetic here is all exact, so that it may run in any rounding mode.
#include "pins/subjects.hpp"

#include <fstream>

#include "karst/formats/world_file.hpp"
#include "karst/graph/graph_json.hpp"
#include "karst/modifiers/edit_json.hpp"
#include "karst/streaming/save.hpp"
#include "karst/terrain/terrain.hpp"
#include "pins/digest.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

const std::filesystem::path source_folder = KARST_SOURCE_DIR;

std::vector<std::string> frozen_lines(const char* name) {
    std::ifstream file(source_folder / "tests/frozen" / name);
    std::vector<std::string> lines;
    for (std::string line; std::getline(file, line);) {
        lines.push_back(line);
    }
    return lines;
}

TerrainSettings settings_of(const std::string& example) {
    const World world = must(load_world(source_folder / "examples/worlds" / (example + ".json")));
    return must(set_up_world(world)).settings;
}

Terrain without_threads(TerrainSettings settings) {
    settings.lod = {.chunk_size = 16, .lod_count = 4, .lod_distance = 16};
    settings.threading.threads = 0;
    return must(Terrain::create(settings));
}

/// Blocks round a place at three LODs, and points between the voxels there.
std::string hash_voxels(const Snapshot& world, const Vec3i& center, int side) {
    Digest digest;
    VoxelBuffer voxels;
    for (const int lod : {0, 2, 5}) {
        must(world.read({((center >> lod) - side / 2) * (1 << lod), Vec3i(side), lod}, voxels));
        digest.add(voxels);
    }
    std::vector<Vec3> points;
    for (int i = 0; i < 100; ++i) {
        const Vec3i eighths(i * 37 % 401 - 200, i * 91 % 307 - 150, i * 53 % 419 - 210);
        points.push_back(Vec3(center * 8 + eighths) / 8.0F);
    }
    must(world.sample(points, voxels));
    digest.add(voxels);
    return digest.text();
}

std::map<ChunkKey, ChunkMesh> shown_after(const std::vector<ChangeGroup>& groups) {
    std::map<ChunkKey, ChunkMesh> shown;
    for (const ChangeGroup& group : groups) {
        for (const ChunkKey& key : group.removed) {
            shown.erase(key);
        }
        for (const ChunkMesh& chunk : group.added) {
            shown[chunk.key] = chunk;
        }
    }
    return shown;
}

struct ViewHashes {
    Digest meshes;
    Digest collision;
    Digest instances;
    std::size_t triangles = 0;
};

ViewHashes hash_view(Terrain& terrain, const Viewer& viewer) {
    must(terrain.add_viewer(viewer));
    const Update update = terrain.wait_until_idle();
    EXPECT_TRUE(update.errors.empty());
    ViewHashes view;
    for (const auto& [key, chunk] : shown_after(update.groups)) {
        view.meshes.add(key.index, key.lod, *chunk.mesh);
        view.instances.add(chunk.instances);
        view.triangles += chunk.mesh->triangle_count();
    }
    for (const auto& [key, chunk] : shown_after(update.collision)) {
        view.collision.add(key.index, *chunk.mesh, chunk.instances);
    }
    return view;
}

void hash_world(const std::string& name, Terrain& terrain, const Vec3i& center, Hashes& hashes) {
    const ViewHashes view = hash_view(terrain, {center, 160, 56});
    EXPECT_GT(view.triangles, 100U) << name << " has too little ground to be worth pinning";
    hashes[name + "/voxels"] = hash_voxels(terrain.snapshot(), center, 48);
    hashes[name + "/meshes"] = view.meshes.text();
    hashes[name + "/collision"] = view.collision.text();
    hashes[name + "/instances"] = view.instances.text();
}

template <class Key, class Amount>
void add_amounts(const std::map<Key, Amount>& amounts, Digest& digest) {
    for (const auto& [key, amount] : amounts) {
        digest.add(key, amount);
    }
}

}  // namespace

Hashes pinned_hashes() {
    Hashes hashes;
    for (const char* const file : {"pins-1/hashes.txt", "pins-2/hashes.txt"}) {
        for (const std::string& line : frozen_lines(file)) {
            const std::size_t space = line.find(' ');
            hashes[line.substr(0, space)] = line.substr(space + 1);
        }
    }
    return hashes;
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

Hashes hash_random_graphs() {
    Hashes hashes;
    for (const std::string& line : frozen_lines("pins-1/graphs.jsonl")) {
        const std::string name = "graph-" + std::to_string(hashes.size() / 2 + 1);
        Terrain terrain =
            without_threads({must(GraphGenerator::create(must(graph_from_json(line))))});
        hashes[name + "/voxels"] = hash_voxels(terrain.snapshot(), {3, -2, 5}, 12);
        hashes[name + "/meshes"] = hash_view(terrain, {{8, 0, 8}, 7}).meshes.text();
    }
    return hashes;
}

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

}  // namespace karst::test
