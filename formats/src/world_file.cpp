#include "karst/formats/world_file.hpp"

#include "core/src/fail.hpp"
#include "formats/src/blocks/pass_files.hpp"
#include "formats/src/files.hpp"
#include "formats/src/graph_files.hpp"
#include "formats/src/mistaken_worlds.hpp"
#include "formats/src/scene_world.hpp"
#include "formats/src/world_sections.hpp"

namespace karst {
namespace {

using graph::Json;

Result<> check_generator(const Json& json, const World& world) {
    const bool has_graph = json.find("generator") != nullptr;
    if (has_graph && json.find("passes") != nullptr) {
        return fail(
            "it has both a \"generator\" and \"passes\"; make the generator the first pass");
    }
    if (!has_graph && json.find("passes") == nullptr && world.blocks.library == nullptr) {
        return fail("it has neither \"nodes\" nor a \"generator\" nor \"passes\"; add one");
    }
    return {};
}

Result<World> load_scene(const FileSource& files, const std::filesystem::path& path) {
    std::vector<std::string> warnings;
    KARST_ASSIGN(const formats::godot::ImportedScene scene,
                 formats::godot::import_scene(files, path, "scene", warnings));
    if (scene.missing_generator) {
        return fail(scene.missing_generator->code, scene.missing_generator->message,
                    ". karst import converts the rest of the scene");
    }
    KARST_ASSIGN(World world, formats::world_of_scene(scene, path));
    world.warnings.insert(world.warnings.begin(), warnings.begin(), warnings.end());
    return world;
}

/// So that a graph can write "stone" for its id.
std::vector<Parameter> block_names(const BlockLibrary* library) {
    std::vector<Parameter> names;
    for (std::size_t i = 0; library != nullptr && i < library->blocks().size(); ++i) {
        const BlockDefinition& block = library->blocks()[i];
        const auto id = static_cast<double>(block.id);
        if (block.name.find_first_of("./") == std::string::npos) {
            names.push_back({block.name, id, id, id});
        }
    }
    return names;
}

Result<World> read_world(const FileSource& files, const std::filesystem::path& path,
                         std::shared_ptr<const CustomNodes> custom_nodes) {
    if (formats::godot::is_scene(path)) {
        return load_scene(files, path);
    }
    World world{.folder = path.parent_path(), .files = files};
    formats::GraphLoader loader(files, world.warnings, std::move(custom_nodes));
    if (formats::is_godot_file(path)) {
        KARST_ASSIGN(world.graph, loader.load(path));
        return world;
    }
    KARST_ASSIGN(const Json json, formats::read_karst_file(files, path));
    if (json.find("nodes") != nullptr) {
        KARST_ASSIGN(world.graph, loader.read(json, path));
        return world;
    }
    const std::string name = formats::to_text(path);
    KARST_TRY(within(name, formats::read_sections(json, world)));
    KARST_TRY(within(name, check_generator(json, world)));
    const BlockLibrary* const library = world.blocks.library.get();
    loader.set_constants(block_names(library));
    if (const Json* const passes = json.find("passes")) {
        KARST_ASSIGN(world.passes,
                     within(name, formats::read_passes(*passes, path, library, loader)));
    } else if (const Json* const generator = json.find("generator")) {
        const auto* const file = generator->as<std::string>();
        KARST_ASSIGN(world.graph, within(file != nullptr ? name + ": \"generator\"" : "",
                                         loader.read_or_load(*generator, path)));
        world.folder = file != nullptr ? formats::resolve_path(world.folder, *file).parent_path()
                                       : world.folder;
    }
    return world;
}

}  // namespace

Result<World> load_world(const std::filesystem::path& path,
                         std::shared_ptr<const CustomNodes> custom_nodes) {
    return load_world(FileSource(), path, std::move(custom_nodes));
}

Result<World> load_world(const FileSource& files, const std::filesystem::path& path,
                         std::shared_ptr<const CustomNodes> custom_nodes) {
    return public_call([&]() -> Result<World> {
        Result<World> world = read_world(files, path, std::move(custom_nodes));
        if (!world) {
            return tl::unexpected(formats::explain_mistaken_world(files, path, world.error()));
        }
        if (auto warning = formats::warn_of_brush(world->graph, path)) {
            world->warnings.push_back(std::move(*warning));
        }
        return world;
    });
}

}  // namespace karst
