#include <iostream>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "karst/formats/godot_save.hpp"

namespace karst::cli {

Result<> run(const ImportOptions& options) {
    const std::string target = formats::to_text(options.output);
    if (std::error_code ignored; std::filesystem::is_directory(options.source, ignored)) {
        KARST_ASSIGN(const ImportedSave imported,
                     import_godot_save(options.source, options.output));
        std::for_each(imported.warnings.begin(), imported.warnings.end(), warn);
        std::cout << target << ": " << imported.blocks << " blocks\n";
        return {};
    }
    if (formats::extension_of(options.output) != ".json") {
        return fail(target, ": a generator is imported as JSON; end the name in .json");
    }
    if (formats::identity_of(options.source) == formats::identity_of(options.output)) {
        return fail(target, ": it would replace its own source; give -o another name");
    }
    KARST_ASSIGN(const Stage stage, Stage::open({.path = options.source}));
    KARST_TRY(stage.graph());
    KARST_TRY(save_graph(stage.world.graph, options.output));
    std::cout << target << ": " << stage.world.graph.nodes.size() << " nodes\n";
    return {};
}

}  // namespace karst::cli
