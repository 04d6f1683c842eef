#include <iostream>

#include "commands/commands.hpp"
#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "karst/formats/mesh_files.hpp"

namespace karst::cli {

Result<> run(const ExportOptions& options) {
    KARST_ASSIGN(const Stage stage, Stage::open(options.world));
    std::vector<Vec3d> viewers = stage.viewers();
    if (viewers.empty()) {
        viewers.emplace_back(0);
    }
    KARST_ASSIGN(const ShownMeshes shown, stage.stream(viewers));
    const std::vector<ChunkMesh> chunks = shown.list();
    KARST_TRY(save_meshes(chunks, stage.setup.palette, options.output));
    std::cout << formats::to_text(options.output) << ": " << describe(chunks) << '\n';
    return {};
}

}  // namespace karst::cli
