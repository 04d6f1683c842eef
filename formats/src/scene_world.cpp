#include "formats/src/scene_world.hpp"

#include "formats/src/files.hpp"
#include "formats/src/world_sections.hpp"

namespace karst::formats {

Result<World> world_of_scene(const godot::ImportedScene& scene, const std::filesystem::path& path) {
    const auto assets = std::make_shared<const godot::Assets>(scene.assets);
    const FileSource files([assets](const std::string& name) -> Result<std::string> {
        const auto found = assets->find(name);
        if (found == assets->end()) {
            return fail(ErrorCode::not_found, "the scene has no such file");
        }
        return found->second;
    });
    World world{.graph = scene.graph, .files = files, .save = scene.save};
    KARST_TRY(within(to_text(path), read_sections({scene.world}, world)));
    return world;
}

Result<graph::Json> document_of_scene(const godot::ImportedScene& scene,
                                      const std::filesystem::path& target,
                                      const std::optional<std::string>& save,
                                      const FileSink& sink) {
    graph::JsonObject document{{"karst", {static_cast<double>(graph::format_version)}}};
    document.insert(document.end(), scene.world.begin(), scene.world.end());
    if (save) {
        document.push_back({"save", {*save}});
    }
    KARST_ASSIGN(graph::Json generator, write_graph_beside(scene.graph, target, sink));
    std::erase_if(std::get<graph::JsonObject>(generator.value),
                  [](const graph::JsonMember& member) { return member.key == "karst"; });
    document.push_back({"generator", std::move(generator)});
    return graph::Json{std::move(document)};
}

}  // namespace karst::formats
