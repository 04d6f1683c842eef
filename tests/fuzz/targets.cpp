#include "fuzz/targets.hpp"

#include <zlib.h>

#include <sstream>

#include "core/src/bytes.hpp"
#include "formats/src/blocks/vox.hpp"
#include "formats/src/godot/save/metadata.hpp"
#include "formats/src/images/heightmap.hpp"
#include "formats/src/meshes/mesh_formats.hpp"
#include "formats/src/point_list.hpp"
#include "karst/formats/godot_save.hpp"
#include "karst/formats/world_file.hpp"
#include "karst/graph/graph_json.hpp"
#include "karst/modifiers/edit_json.hpp"
#include "karst/scatter/scatter.hpp"
#include "karst/streaming/save.hpp"
#include "karst/terrain/terrain.hpp"
#include "modifiers/src/stroke.hpp"
#include "streaming/src/blocks/block_codec.hpp"
#include "streaming/src/blocks/overlay.hpp"
#include "streaming/src/blocks/summary.hpp"
#include "support/fragile_folder.hpp"
#include "support/temporary_folder.hpp"

namespace karst::test {
namespace {

void require(bool holds) {
    if (!holds) {
        std::abort();
    }
}

/// What was accepted must also run, and stay inside its bounds.
bool exercise(const Generator& generator) {
    VoxelBuffer voxels;
    generator.generate({Vec3i(-4), Vec3i(9), 0, Detail::surface}, voxels);
    generator.generate({Vec3i(-4), Vec3i(3), 1}, voxels);
    require(generator.sdf_bounds({Vec3d(-4), Vec3d(0)}).contains(voxels.sdf[13]));
    if (const GraphGenerator* const graph = generator.as_graph()) {
        static_cast<void>(Scatter(*graph).may_hold({Vec3d(-4), Vec3d(4)}));
    }
    return true;
}

bool compile_and_exercise(const Graph& graph) {
    const auto generator = GraphGenerator::create(graph);
    return generator && exercise(**generator);
}

bool fuzz_graph(std::string_view bytes) {
    const Result<Graph> graph = graph_from_json(bytes);
    require(!graph || graph_from_json(graph_to_json(*graph).value()).has_value());
    return graph && compile_and_exercise(*graph);
}

bool fuzz_expression(std::string_view bytes) {
    Graph graph;
    graph.add("out", "OutputSDF",
              {{"sdf", graph.add("f", "Expression", {{"expression", std::string(bytes)}})}});
    return compile_and_exercise(graph);
}

bool fuzz_file(const char* name, std::string_view bytes) {
    static const TemporaryFolder folder;
    const Result<WorldSetup> setup =
        load_world(folder.write(name, bytes)).and_then([](const World& world) {
            return set_up_world(world);
        });
    return setup && exercise(*setup->settings.generator);
}

Terrain flat_terrain(std::shared_ptr<Store> store) {
    static const auto ground = GraphGenerator::create({.nodes = {{"out", "OutputSDF"}}}).value();
    return Terrain::create({.generator = ground, .threading = {0}, .save = {std::move(store)}})
        .value();
}

bool fuzz_script(std::string_view bytes) {
    Terrain terrain = flat_terrain(nullptr);
    std::istringstream lines{std::string(bytes)};
    bool is_accepted = false;
    for (std::string line; std::getline(lines, line);) {
        const Result<Edit> edit = edit_from_json(line);
        const auto stroke =
            edit.and_then([](const Edit& one) { return modifiers::Stroke::create(one, {}); });
        // A large edit is only slow.
        if (stroke && glm::all(glm::lessThan((*stroke)->range.size(), Vec3i(40))) &&
            terrain.edit(*edit)) {
            require(edit_from_json(edit_to_json(*edit).value()).has_value());
            is_accepted = true;
        }
    }
    return is_accepted && terrain.undo();
}

/// The bytes are a record before it is compressed.
bool fuzz_block_of_format(char format, std::string_view bytes) {
    const auto plain_size = static_cast<uLong>(bytes.size());
    uLongf size = compressBound(plain_size);
    std::string record(1 + size, format);
    compress2(reinterpret_cast<Bytef*>(&record[1]), &size,
              reinterpret_cast<const Bytef*>(bytes.data()), plain_size, 0);
    record.resize(1 + size);
    static_cast<void>(streaming::decode_world(record));
    const auto block = streaming::decode_block(record);
    if (!block) {
        return false;
    }
    VoxelBuffer voxels(Vec3i(16));
    const BlockRequest request{.size = voxels.size()};
    streaming::overlay_ground({}, **block, {request, voxels});
    streaming::overlay_built({}, **block, {request, voxels});
    require(streaming::decode_block(streaming::encode(**block)).has_value());
    for (const int lod : {1, 2}) {
        const auto coarse = streaming::made_from_finer({Vec3i(0), lod}, [&](const ChunkKey& key) {
            return key.index == Vec3i(0) ? *block : nullptr;
        });
        require(*coarse == nullptr ||
                streaming::decode_block(streaming::encode(**coarse)).has_value());
    }
    return true;
}

bool fuzz_block(std::string_view bytes) {
    const bool is_of_first = fuzz_block_of_format(1, bytes);
    return fuzz_block_of_format(2, bytes) || is_of_first;
}

const FragileFolder::Files& sound_save() {
    static const FragileFolder::Files files = [] {
        const auto folder = std::make_shared<FragileFolder>();
        Terrain terrain = flat_terrain(open_save(folder).value());
        for (const int x : {1, 17}) {
            require(terrain.edit(SetVoxel{{x, 1, 1}, -1}) && terrain.commit_and_wait());
        }
        return folder->files();
    }();
    return files;
}

/// The bytes are changes to a sound save: a file, a place in it, and a new byte or the end.
bool fuzz_save(std::string_view bytes) {
    FragileFolder::Files files = sound_save();
    for (ByteReader reader(bytes); reader.rest().size() >= 4;) {
        const auto choice = reader.read<std::uint8_t>();
        std::string& file = std::next(files.begin(), choice % 128 % std::ssize(files))->second;
        const std::size_t place = reader.read<std::uint16_t>() % (file.size() + 1);
        file.replace(place, choice < 128 ? 1 : file.size(), 1, reader.read<char>());
    }
    const auto folder = std::make_shared<FragileFolder>(files);
    const Result<SaveReport> report = check_save(folder);
    if (const auto store = open_save(folder)) {
        static_cast<void>(flat_terrain(*store).edit(SetVoxel{{1, 2, 1}, -1}));
    }
    for (const auto& [name, written] : folder->files()) {
        require(written.size() < 1U << 20U);
    }
    static_cast<void>(compact_save(folder));
    static_cast<void>(repair_save(folder));
    return report && report->damage.empty();
}

bool fuzz_godot_save(std::string_view bytes) {
    return formats::godot::for_each_block(
               bytes,
               [](const formats::godot::SavedBlock& block) {
                   require(block.to_voxels().size() == Vec3i(block.size));
                   return Result<>();
               })
        .has_value();
}

bool fuzz_godot_database(std::string_view bytes) {
    static const TemporaryFolder folder;
    return import_godot_save_to_store(folder.write("save.sqlite", bytes), make_memory_store())
        .has_value();
}

/// The first byte chooses the version.
bool fuzz_godot_metadata(std::string_view bytes) {
    const formats::godot::Metadata metadata = formats::godot::split_metadata(
        {.size = 16,
         .version = bytes.starts_with('3') ? 3 : 4,
         .metadata = std::string(bytes.substr(bytes.empty() ? 0 : 1))});
    require(metadata.attachments.empty() || metadata.attachments.rbegin()->first < 4096);
    return metadata.is_split;
}

bool fuzz_heightmap(std::string_view bytes, std::string_view extension) {
    std::vector<std::string> warnings;
    return formats::decode_heightmap(bytes, extension, {}, warnings).has_value();
}

bool fuzz_raw(std::string_view bytes) {
    const bool is_srtm = fuzz_heightmap(bytes, ".hgt");
    return fuzz_heightmap(bytes, ".raw") || is_srtm;
}

bool is_sound(const Result<Mesh>& mesh) {
    if (mesh) {
        require(mesh->indices.size() % 3 == 0 && mesh->colors.size() == mesh->positions.size());
        for (const std::uint32_t index : mesh->indices) {
            require(index < mesh->positions.size());
        }
    }
    return mesh.has_value();
}

bool fuzz_gltf(std::string_view bytes) {
    const FileSource none([](const std::string& /*path*/) -> Result<std::string> {
        return tl::unexpected(Error{"there are no files", ErrorCode::not_found});
    });
    return is_sound(formats::read_gltf(bytes, none, {}));
}

}  // namespace

const std::map<std::string, bool (*)(std::string_view)>& fuzz_targets() {
    static const std::map<std::string, bool (*)(std::string_view)> targets{
        {"block", fuzz_block},
        {"expression", fuzz_expression},
        {"gltf", fuzz_gltf},
        {"godot", [](std::string_view bytes) { return fuzz_file("world.tres", bytes); }},
        {"godot_database", fuzz_godot_database},
        {"godot_metadata", fuzz_godot_metadata},
        {"godot_save", fuzz_godot_save},
        {"godot_scene", [](std::string_view bytes) { return fuzz_file("world.tscn", bytes); }},
        {"graph", fuzz_graph},
        {"image", [](std::string_view bytes) { return fuzz_heightmap(bytes, ""); }},
        {"obj", [](std::string_view bytes) { return is_sound(formats::read_obj(bytes)); }},
        {"points", [](std::string_view bytes) { return formats::parse_points(bytes).has_value(); }},
        {"raw", fuzz_raw},
        {"save", fuzz_save},
        {"script", fuzz_script},
        {"vox", [](std::string_view bytes) { return formats::read_vox(bytes).has_value(); }},
        {"world", [](std::string_view bytes) { return fuzz_file("world.json", bytes); }}};
    return targets;
}

}  // namespace karst::test
