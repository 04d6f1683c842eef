#include <iostream>
#include <unordered_map>

#include "karst/generators/builtin_graphs.hpp"
#include "karst/generators/graph_generator.hpp"
#include "karst/terrain/terrain.hpp"

int main() {
    const auto hills = karst::GraphGenerator::create(karst::make_graph(karst::NoiseGround{}));
    auto terrain = hills.and_then(
        [](const auto& generator) { return karst::Terrain::create({.generator = generator}); });
    if (!terrain) {
        std::cerr << terrain.error().message << '\n';
        return 1;
    }

    // An engine would upload each mesh here, and place it at chunk.origin.
    std::unordered_map<karst::ChunkKey, karst::ChunkMesh> scene;
    const auto show = [&](const karst::Update& update) {
        for (const karst::ChangeGroup& group : update.groups) {
            for (const karst::ChunkKey& key : group.removed) {
                scene.erase(key);
            }
            for (const karst::ChunkMesh& chunk : group.added) {
                scene[chunk.key] = chunk;
            }
        }
    };

    karst::Vec3d player{0, 200, 0};
    const karst::ViewerId viewer = *terrain->add_viewer({player, 500});
    show(terrain->wait_until_ready({player - 16.0, player + 16.0}));
    for (int frame = 0; frame < 100; ++frame) {
        player.x += 1;
        terrain->move_viewer(viewer, player);
        show(terrain->update({.chunks = 32}));
    }

    // Dig where a ray straight down meets the ground.
    double dug = 0;
    if (const auto hit = terrain->snapshot().raycast({player}); hit && *hit) {
        const karst::Brush shovel{karst::Sphere{(*hit)->position, 5}, karst::BrushMode::remove};
        dug = terrain->edit(shovel)->removed[0];
    }
    show(terrain->wait_until_idle());
    std::cout << scene.size() << " chunks; dug " << dug << " voxels\n";
    return scene.empty() || dug == 0 ? 1 : 0;
}
