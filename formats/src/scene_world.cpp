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

}  // namespace karst::formats
