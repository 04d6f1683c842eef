#include "editor/src/files/conversion.hpp"

#include "core/src/fail.hpp"
#include "core/src/os/paths.hpp"
#include "formats/src/blocks/world_graph.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/scene/scene_tree.hpp"
#include "formats/src/graph_files.hpp"
#include "formats/src/scene_world.hpp"

namespace karst::editor {
namespace {

namespace fs = std::filesystem;

formats::FileSink sink_beside(FileStore& files, const fs::path& target) {
    return [&files, folder = target.parent_path()](const fs::path& name, std::string_view bytes) {
        return files.add(folder / name, std::string(bytes));
    };
}

Result<Json> document_of_graph(FileStore& files, const fs::path& source, const fs::path& target,
                               std::vector<std::string>& warnings) {
    KARST_ASSIGN(const Graph graph, formats::GraphLoader(files.source(), warnings).load(source));
    return formats::write_graph_beside(graph, target, sink_beside(files, target));
}

Result<Json> document_of_scene(FileStore& files, const fs::path& source, const fs::path& target,
                               std::vector<std::string>& warnings) {
    const std::string asset_folder = formats::to_text(target.stem()) + ".files";
    KARST_ASSIGN(const formats::godot::ImportedScene scene,
                 formats::godot::import_scene(files.source(), source, asset_folder, warnings));
    if (scene.missing_generator) {
        warnings.push_back("the world is left as air: " + scene.missing_generator->message);
    }
    if (scene.save) {
        warnings.emplace_back("the scene's save is left out; karst import converts that too");
    }
    for (const auto& [name, bytes] : scene.assets) {
        KARST_TRY(files.add(formats::resolve_path(target.parent_path(), name), bytes));
    }
    return formats::document_of_scene(scene, target, std::nullopt, sink_beside(files, target));
}

/// With the graph as its only pass, so that more can be added.
Json world_of_tiles(Json graph) {
    JsonObject world{{"karst", *graph.find("karst")}, {"view", {JsonObject{{"tiles", {true}}}}}};
    erase_member(graph, "karst");
    world.push_back({"passes", {JsonArray{std::move(graph)}}});
    return {std::move(world)};
}

}  // namespace

bool is_foreign(FileStore& files, const fs::path& path) {
    if (formats::is_godot_file(path)) {
        return true;
    }
    const Result<JsonPointer> json = files.document(path);
    return json && formats::is_world_graph(**json);
}

fs::path converted_path(const FileStore& files, const fs::path& source) {
    fs::path path = formats::godot::SceneAddress::of(source).file;
    const bool is_json = formats::extension_of(path) == ".json";
    return files.free_path(path.replace_extension(is_json ? ".karst.json" : ".json"));
}

Result<> convert_graph(FileStore& files, const fs::path& source, const fs::path& target,
                       std::vector<std::string>& warnings) {
    KARST_ASSIGN(const Json document, document_of_graph(files, source, target, warnings));
    return files.add(target, graph::format_json(document));
}

Result<> convert_world(FileStore& files, const fs::path& source, const fs::path& target,
                       std::vector<std::string>& warnings) {
    KARST_ASSIGN(const Json document, formats::godot::is_scene(source)
                                          ? document_of_scene(files, source, target, warnings)
                                          : document_of_graph(files, source, target, warnings));
    return files.add(
        target,
        graph::format_json(formats::is_godot_file(source) ? document : world_of_tiles(document)));
}

Result<> copy_world(FileStore& files, const FileSource& models, const std::string& model,
                    const fs::path& target) {
    // Its files are those that loading and compiling it read.
    std::map<std::string, std::string> named;
    const FileSource watched([&](const std::string& name) {
        return models.read(formats::from_text(name)).map([&](const std::string& bytes) {
            named[name] = bytes;
            return bytes;
        });
    });
    if (const Result<World> world = load_world(watched, formats::from_text(model))) {
        std::ignore = set_up_world(*world);
    }
    named.erase(model);
    const fs::path model_folder = formats::from_text(model).parent_path();
    for (auto& [name, bytes] : named) {
        const fs::path path =
            target.parent_path() / formats::from_text(name).lexically_relative(model_folder);
        if (!os::exists(path)) {
            KARST_TRY(files.add(path, std::move(bytes)));
        }
    }
    KARST_ASSIGN(std::string bytes, models.read(formats::from_text(model)));
    return files.add(target, std::move(bytes));
}

}  // namespace karst::editor
