#include <iostream>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"
#include "core/src/os/paths.hpp"
#include "formats/src/files.hpp"
#include "formats/src/godot/scene/scene_import.hpp"
#include "karst/formats/godot_save.hpp"
#include "karst/formats/godot_scene.hpp"

namespace karst::cli {
namespace {

Result<> port_to_addon(const ImportOptions& options) {
    const std::string target = formats::to_text(options.output);
    if (!options.node.empty()) {
        return fail(target, ": all terrains of a scene are converted; leave out --node");
    }
    KARST_ASSIGN(const PortedScene ported, port_godot_scene(options.source, options.output));
    std::for_each(ported.warnings.begin(), ported.warnings.end(), warn);
    std::cout << target << ": " << ported.nodes << (ported.nodes == 1 ? " node" : " nodes")
              << " converted\n";
    for (const std::filesystem::path& world : ported.worlds) {
        std::cout << formats::to_text(world) << ": a terrain's world\n";
    }
    return {};
}

}  // namespace

Result<> run(const ImportOptions& options) {
    const std::string target = formats::to_text(options.output);
    if (os::kind_of(options.source) == os::PathKind::folder || is_godot_save(options.source)) {
        KARST_ASSIGN(const ImportedSave imported,
                     import_godot_save(options.source, options.output));
        std::for_each(imported.warnings.begin(), imported.warnings.end(), warn);
        std::cout << target << ": " << imported.blocks << " blocks\n";
        return {};
    }
    if (formats::extension_of(options.output) == ".tscn") {
        return port_to_addon(options);
    }
    if (formats::extension_of(options.output) != ".json") {
        return fail(target, ": a generator or a scene is imported as JSON; end the name in .json, ",
                    "or in .tscn for a scene with Karst's nodes");
    }
    if (formats::identity_of(options.source) == formats::identity_of(options.output)) {
        return fail(target, ": it would replace its own source; give -o another name");
    }
    const WorldOptions source{.path = options.source, .node = options.node};
    if (formats::godot::is_scene(options.source)) {
        KARST_ASSIGN(const ImportedWorld imported,
                     import_godot_scene(source.address(), options.output));
        std::for_each(imported.warnings.begin(), imported.warnings.end(), warn);
        std::cout << target << ": " << imported.nodes << " nodes"
                  << (imported.saved_blocks > 0
                          ? concat(", ", imported.saved_blocks, " saved blocks")
                          : "")
                  << '\n';
        return {};
    }
    KARST_ASSIGN(const Stage stage, Stage::open(source));
    KARST_TRY(stage.graph());
    KARST_TRY(save_graph(stage.world.graph, options.output));
    std::cout << target << ": " << stage.world.graph.nodes.size() << " nodes\n";
    return {};
}

}  // namespace karst::cli
