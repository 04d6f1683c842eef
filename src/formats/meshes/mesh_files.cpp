#include "karst/formats/mesh_files.hpp"

#include "core/fail.hpp"
#include "formats/files.hpp"
#include "formats/meshes/writers.hpp"

namespace karst {

std::string formats::chunk_name(const ChunkKey& key) {
    return concat("lod", key.lod, '_', key.index.x, '_', key.index.y, '_', key.index.z);
}

Result<> save_meshes(std::span<const ChunkMesh> chunks, const Palette& palette,
                     const std::filesystem::path& path) {
    using namespace formats;
    const std::string extension = extension_of(path);
    if (extension == ".obj") {
        return write_file(path, [&](std::ostream& file) { write_obj(chunks, file); });
    }
    if (extension == ".glb") {
        KARST_TRY(within(to_text(path), check_fits_glb(chunks)));
        return write_file(path, [&](std::ostream& file) { write_glb(chunks, palette, file); });
    }
    return fail(to_text(path), ": unknown kind of file; end its name in .glb or .obj");
}

}  // namespace karst
