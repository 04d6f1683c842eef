#include "core/src/system_errors.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/scene/scene_import.hpp"
#include "formats/src/graph_files.hpp"
#include "formats/src/scene_world.hpp"
#include "karst/formats/godot_save.hpp"
#include "karst/formats/godot_scene.hpp"

namespace karst {
namespace {

namespace fs = std::filesystem;

Result<> write_assets(const formats::godot::Assets& assets, const fs::path& folder) {
    for (const auto& [name, bytes] : assets) {
        const fs::path path = formats::resolve_path(folder, name);
        std::error_code problem;
        fs::create_directory(path.parent_path(), problem);
        if (problem) {
            return fail(code_of(problem), formats::to_text(path.parent_path()),
                        ": cannot make it (", problem.message(),
                        "); check that the folder above exists and is writable");
        }
        KARST_TRY(formats::write_file(path, bytes));
    }
    return {};
}

}  // namespace

Result<ImportedWorld> import_godot_scene(const fs::path& scene, const fs::path& target) {
    return public_call([&]() -> Result<ImportedWorld> {
        const std::string stem = formats::to_text(target.stem());
        ImportedWorld report;
        KARST_ASSIGN(formats::godot::ImportedScene imported,
                     formats::godot::import_scene({}, scene, stem + ".files", report.warnings));
        if (imported.missing_generator) {
            report.warnings.push_back(
                concat("the world is left as air: ", imported.missing_generator->message));
        }
        // Nothing is written unless it can be loaded again.
        KARST_ASSIGN(const World world, formats::world_of_scene(imported, scene));
        KARST_TRY(set_up_world(world));

        graph::JsonObject document{{"karst", {static_cast<double>(graph::format_version)}}};
        document.insert(document.end(), imported.world.begin(), imported.world.end());
        if (imported.save) {
            const std::string name = stem + ".save";
            KARST_ASSIGN(
                const ImportedSave save,
                import_godot_save(*imported.save, target.parent_path() / formats::from_text(name)));
            report.saved_blocks = save.blocks;
            for (const std::string& warning : save.warnings) {
                report.warnings.push_back(placed(formats::to_text(*imported.save), warning));
            }
            document.push_back({"save", {name}});
        }
        KARST_ASSIGN(graph::Json generator, formats::write_graph_beside(imported.graph, target));
        std::erase_if(std::get<graph::JsonObject>(generator.value),
                      [](const graph::JsonMember& member) { return member.key == "karst"; });
        document.push_back({"generator", std::move(generator)});
        KARST_TRY(write_assets(imported.assets, target.parent_path()));
        KARST_TRY(formats::write_file(target, graph::format_json({std::move(document)})));
        report.nodes = imported.graph.nodes.size();
        return report;
    });
}

}  // namespace karst
