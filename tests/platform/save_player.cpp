// A game for test_saves.py, which kills it and passes its saves between platforms.
//
//   save_player play WORLD SAVE STEPS   Plays on from the save until that many steps are done.
//   save_player show WORLD SAVE         Checks the save, and prints its steps and a hash.
//   save_player expect WORLD STEPS      Prints the same for a game that was never saved.
#include <fstream>
#include <iostream>

#include "karst/graph/graph_json.hpp"
#include "karst/modifiers/edit_json.hpp"
#include "karst/streaming/save.hpp"
#include "pins/hashes.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

Terrain open_world(const std::string& world, std::shared_ptr<Store> store) {
    std::ifstream file(world, std::ios::binary);
    const std::string text(std::istreambuf_iterator<char>(file), {});
    return must(
        Terrain::create({.generator = must(GraphGenerator::create(must(graph_from_json(text)))),
                         .threading = {2},
                         .save = {.store = std::move(store), .commit_on_close = false}}));
}

/// The world's data has a dot for each step.
std::size_t steps_of(const Terrain& terrain) {
    return must(terrain.world_data()).size();
}

/// It changes several region files, so that half a commit would show.
void take_step(Terrain& terrain) {
    static const std::vector<std::string> edits = frozen_lines("pins-1/edits.jsonl");
    static const ShapeLibrary shapes{{"octahedron", must(MeshShape::bake(octahedron(), 12))}};
    const std::size_t step = steps_of(terrain);
    must(terrain.edit(must(edit_from_json(edits[step % edits.size()], shapes))));
    for (const int x : {-9, 9}) {
        must(terrain.edit(SetVoxel{.position = {x, 0, 0}, .data = static_cast<unsigned>(step)}));
    }
    must(terrain.set_world_data(std::string(step + 1, '.')));
}

void show(const Terrain& terrain) {
    std::cout << steps_of(terrain) << ' ' << hash_voxels(terrain.snapshot(), {0, 8, 0}, 48) << '\n';
}

void run(const std::vector<std::string>& words) {
    if (words.at(0) == "play") {
        Terrain terrain = open_world(words.at(1), must(open_save(words.at(2))));
        while (steps_of(terrain) < std::stoul(words.at(3))) {
            take_step(terrain);
            std::cout << "committing " << steps_of(terrain) << '\n' << std::flush;
            must(terrain.commit_and_wait());
            std::cout << "committed " << steps_of(terrain) << '\n' << std::flush;
        }
    } else if (words.at(0) == "show") {
        for (const std::string& damage : must(check_save(system_folder(words.at(2)))).damage) {
            std::cout << damage << '\n';
        }
        show(open_world(words.at(1), must(open_save(words.at(2), SaveAccess::read))));
    } else {
        Terrain terrain = open_world(words.at(1), make_memory_store());
        while (steps_of(terrain) < std::stoul(words.at(2))) {
            take_step(terrain);
        }
        show(terrain);
    }
}

}  // namespace
}  // namespace karst::test

int main(int argc, char** argv) {
    try {
        karst::test::run({argv + 1, argv + argc});
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
    return 0;
}
