#include <fstream>
#include <map>

#include "karst/formats/mesh_files.hpp"
#include "karst/formats/world_file.hpp"
#include "support/random_edits.hpp"

namespace karst::test {
namespace {

namespace fs = std::filesystem;
using Pack = std::map<std::string, std::string>;

FileSource source_of(const Pack& pack) {
    return FileSource([&pack](const std::string& path) -> Result<std::string> {
        if (!pack.contains(path)) {
            return tl::unexpected(Error{"it is not in the pack", ErrorCode::not_found});
        }
        return pack.at(path);
    });
}

Snapshot voxels_of(const WorldSetup& setup) {
    return must(Terrain::create(setup.settings)).snapshot();
}

TEST(FileSources, GiveEveryExampleWorldAsTheDiskDoes) {
    const fs::path folder = fs::path(KARST_SOURCE_DIR) / "examples/worlds";
    for (const std::string prefix : {"res://", "data/worlds/", ""}) {
        Pack pack;
        for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
            if (entry.is_regular_file()) {
                std::ifstream file(entry.path(), std::ios::binary);
                pack[prefix + entry.path().lexically_relative(folder).generic_string()] = {
                    std::istreambuf_iterator<char>(file), {}};
            }
        }
        // Between them, these name functions, images, blocks, textures, structures and models.
        for (const std::string name :
             {"biomes.json", "blocky.json", "island.json", "valley.json"}) {
            const WorldSetup packed =
                must(set_up_world(must(load_world(source_of(pack), prefix + name))));
            const WorldSetup plain = must(set_up_world(must(load_world(folder / name))));
            const Box box = cube_around({0, 16, 0}, 12);
            EXPECT_TRUE(voxel_bytes(voxels_of(packed), box) == voxel_bytes(voxels_of(plain), box));
            EXPECT_EQ(packed.palette.textures.size(), plain.palette.textures.size());
            EXPECT_EQ(packed.palette.models.size(), plain.palette.models.size());
        }
        pack.erase(prefix + "island.png");
        const Result<World> lacking = load_world(source_of(pack), prefix + "island.json");
        EXPECT_TRUE(fails_with(lacking, {prefix + "island.png", "not in the pack"}));
        EXPECT_EQ(lacking.error().code, ErrorCode::not_found);
    }
}

TEST(FileSources, ServeGodotsPathsAndAGltfsBuffers) {
    const std::string scene = R"([gd_scene format=3]
[ext_resource type="VoxelGeneratorFlat" path="res://terrain/flat.tres" id="1"]
[node name="Land" type="VoxelLodTerrain"]
generator = ExtResource("1"))";
    const std::string flat =
        "[gd_resource type=\"VoxelGeneratorFlat\" format=3]\n[resource]\nheight = 7.0\n";
    const std::array<float, 9> corners{0, 0, 0, 2, 0, 0, 0, 3, 0};
    Pack pack{
        {"res://levels/a.tscn", scene},
        {"res://terrain/flat.tres", flat},
        {"game/levels/a.tscn", scene},
        {"game/terrain/flat.tres", flat},
        {"game/project.godot", ""},
        {"res://data/corners.bin", {reinterpret_cast<const char*>(corners.data()), sizeof corners}},
        {"res://models/a.gltf", R"({"asset": {"version": "2.0"},
                  "buffers": [{"uri": "../data/corners.bin", "byteLength": 36}],
                  "bufferViews": [{"buffer": 0, "byteLength": 36}],
                  "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
                  "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}]})"}};
    for (const char* const path : {"res://levels/a.tscn", "game/levels/a.tscn"}) {
        const WorldSetup setup = must(set_up_world(must(load_world(source_of(pack), path))));
        EXPECT_EQ(sdf_at(*setup.settings.generator, {0, 7, 0}), 0);
    }
    EXPECT_EQ(must(load_mesh(source_of(pack), "res://models/a.gltf")).positions[2], Vec3(0, 3, 0));
    pack.erase("res://data/corners.bin");
    EXPECT_TRUE(fails_with(load_mesh(source_of(pack), "res://models/a.gltf"),
                           {"res://data/corners.bin", "not in the pack"}));
}

TEST(WorldFiles, GiveTheirBoundsToTheTerrain) {
    const auto with_bounds = [](const std::string& max) {
        const Pack pack{
            {"w.json",
             R"({"karst": 1, "bounds": {"min": [-9, -9, -9], "max": )" + max +
                 R"(}, "generator": {"nodes": {"o": {"type": "OutputSDF", "sdf": "y"}}}})"}};
        return load_world(source_of(pack), "w.json");
    };
    const Snapshot world = voxels_of(must(set_up_world(must(with_bounds("[9, 9, 9]")))));
    EXPECT_EQ(must(world.voxel({0, -3, 0})).sdf, -3);
    EXPECT_EQ(must(world.voxel({12, -3, 0})).sdf, 3);
    EXPECT_TRUE(fails_with(with_bounds("[9, -20, 9]"), {"w.json", "\"bounds\"", "along y"}));
}

}  // namespace
}  // namespace karst::test
