#include "karst/formats/world_file.hpp"

#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "formats/src/graph_files.hpp"
#include "formats/src/mistaken_worlds.hpp"
#include "formats/src/scene_world.hpp"
#include "formats/src/world_generator.hpp"
#include "formats/src/world_sections.hpp"

namespace karst {
namespace {

using graph::Json;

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
    KARST_TRY(within(formats::to_text(path), formats::read_sections(json, world)));
    KARST_TRY(formats::read_generator(json, path, loader, world));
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
