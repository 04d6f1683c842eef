#include <iostream>
#include <utility>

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
    std::vector<ChunkMesh> chunks = shown.list();
    KARST_TRY(save_meshes(chunks, stage.setup.palette, stage.world.transform, options.output));
    if (formats::extension_of(options.output) == ".obj") {
        std::size_t left_out = 0;
        for (ChunkMesh& chunk : chunks) {
            left_out += std::exchange(chunk.instances, {}).size();
        }
        if (left_out > 0) {
            warn("an OBJ holds only the ground; for what is scattered on it, export a .glb");
        }
    }
    std::cout << formats::to_text(options.output) << ": " << describe(chunks) << '\n';
    return {};
}

}  // namespace karst::cli
