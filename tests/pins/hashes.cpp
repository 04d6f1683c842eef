#include "pins/hashes.hpp"

#include <fstream>
#include <glm/geometric.hpp>

#include "support/results.hpp"

namespace karst::test {
namespace {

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

}  // namespace

std::vector<std::string> frozen_lines(const char* name) {
    std::ifstream file(source_folder / "tests/frozen" / name);
    std::vector<std::string> lines;
    for (std::string line; std::getline(file, line);) {
        lines.push_back(line);
    }
    return lines;
}

Hashes pinned_hashes() {
    Hashes hashes;
    for (const char* const file : {"pins-1/hashes.txt", "pins-2/hashes.txt", "pins-3/hashes.txt"}) {
        for (const std::string& line : frozen_lines(file)) {
            const std::size_t space = line.find(' ');
            hashes[line.substr(0, space)] = line.substr(space + 1);
        }
    }
    return hashes;
}

Terrain without_threads(TerrainSettings settings) {
    settings.lod = {.chunk_size = 16, .lod_count = 4, .lod_distance = 16};
    settings.threading.threads = 0;
    return must(Terrain::create(settings));
}

std::string hash_voxels(const Snapshot& world, const Vec3i& center, int side) {
    Digest digest;
    VoxelBuffer voxels;
    for (const int lod : {0, 2, 5}) {
        must(world.read({((center >> lod) - side / 2) * (1 << lod), Vec3i(side), lod}, voxels));
        digest.add(voxels);
    }
    std::vector<Vec3d> points;
    for (int i = 0; i < 100; ++i) {
        const Vec3i eighths(i * 37 % 401 - 200, i * 91 % 307 - 150, i * 53 % 419 - 210);
        points.push_back(Vec3d(center) + Vec3d(eighths) / 8.0);
    }
    // Near the origin, the points are exact as floats.
    must(glm::length(Vec3d(center)) < 1e6
             ? world.sample(std::vector<Vec3>(points.begin(), points.end()), voxels)
             : world.sample_doubles(points, voxels));
    digest.add(voxels);
    return digest.text();
}

ViewHashes hash_view(Terrain& terrain, const Viewer& viewer) {
    must(terrain.add_viewer(viewer));
    const Update update = terrain.wait_until_idle();
    EXPECT_TRUE(update.errors.empty());
    ViewHashes view;
    for (const auto& [key, chunk] : shown_after(update.groups)) {
        view.meshes.add(key.index, key.lod, *chunk.mesh);
        for (const SurfaceMesh& surface : chunk.surface_meshes) {
            view.meshes.add(surface.layer, *surface.mesh);
        }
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

}  // namespace karst::test
