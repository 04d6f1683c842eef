#include "core/src/os/paths.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/port/scene_port.hpp"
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
        KARST_TRY(formats::make_folder(path.parent_path()));
        KARST_TRY(formats::write_file(path, bytes));
    }
    return {};
}

/// Nothing is written unless it can be loaded again.
Result<> check_imported(const formats::godot::ImportedScene& imported, const fs::path& scene) {
    KARST_ASSIGN(const World world, formats::world_of_scene(imported, scene));
    KARST_TRY(set_up_world(world));
    return {};
}

fs::path save_beside(const fs::path& world_file) {
    return fs::path(world_file).replace_extension(".save");
}

/// Returns the number of its blocks.
Result<std::size_t> write_imported_save(const fs::path& save, const fs::path& world_file,
                                        std::vector<std::string>& warnings) {
    KARST_ASSIGN(const ImportedSave imported, import_godot_save(save, save_beside(world_file)));
    for (const std::string& warning : imported.warnings) {
        warnings.push_back(placed(formats::to_text(save), warning));
    }
    return imported.blocks;
}

Result<> write_imported_world(const formats::godot::ImportedScene& imported,
                              const fs::path& target) {
    std::optional<std::string> save;
    if (imported.save) {
        save = formats::to_text(save_beside(target).filename());
    }
    KARST_ASSIGN(const graph::Json document, formats::document_of_scene(imported, target, save));
    KARST_TRY(write_assets(imported.assets, target.parent_path()));
    return formats::write_file(target, graph::format_json(document));
}

Result<> write_ported_world(const formats::godot::PortedWorld& world,
                            std::vector<std::string>& warnings) {
    // A scene is often converted twice: again after the scenes that it instances.
    const fs::path save = save_beside(world.path);
    if (world.contents.save && os::exists(save / "manifest")) {
        warnings.push_back(concat(formats::to_text(save), ": it is there already, and is kept; ",
                                  "delete it to have the save converted again"));
    } else if (world.contents.save) {
        KARST_TRY(write_imported_save(*world.contents.save, world.path, warnings));
    }
    return write_imported_world(world.contents, world.path);
}

}  // namespace

Result<ImportedWorld> import_godot_scene(const fs::path& scene, const fs::path& target) {
    return public_call([&]() -> Result<ImportedWorld> {
        const std::string stem = formats::to_text(target.stem());
        ImportedWorld report;
        KARST_ASSIGN(const formats::godot::ImportedScene imported,
                     formats::godot::import_scene({}, scene, stem + ".files", report.warnings));
        if (imported.missing_generator) {
            report.warnings.push_back(
                concat("the world is left as air: ", imported.missing_generator->message));
        }
        KARST_TRY(check_imported(imported, scene));
        if (imported.save) {
            KARST_ASSIGN(report.saved_blocks,
                         write_imported_save(*imported.save, target, report.warnings));
        }
        KARST_TRY(write_imported_world(imported, target));
        report.nodes = imported.graph.nodes.size();
        return report;
    });
}

Result<PortedScene> port_godot_scene(const fs::path& scene, const fs::path& target) {
    return public_call([&]() -> Result<PortedScene> {
        PortedScene report;
        KARST_ASSIGN(const formats::godot::PortedFiles files,
                     formats::godot::port_scene(scene, target, report.warnings));
        for (const formats::godot::PortedWorld& world : files.worlds) {
            KARST_TRY(check_imported(world.contents, scene));
        }
        for (const formats::godot::PortedWorld& world : files.worlds) {
            KARST_TRY(write_ported_world(world, report.warnings));
            report.worlds.push_back(world.path);
        }
        KARST_TRY(formats::write_file(target, files.scene));
        report.nodes = files.nodes;
        return report;
    });
}

}  // namespace karst
