#include "karst/formats/mesh_files.hpp"

#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "formats/src/meshes/mesh_formats.hpp"
#include "formats/src/placement.hpp"

namespace karst {

std::string formats::chunk_name(const ChunkKey& key) {
    return concat("lod", key.lod, '_', key.index.x, '_', key.index.y, '_', key.index.z);
}

Result<Mesh> load_mesh(const std::filesystem::path& path) {
    return load_mesh(FileSource(), path);
}

Result<Mesh> load_mesh(const FileSource& files, const std::filesystem::path& path) {
    return public_call([&]() -> Result<Mesh> {
        using namespace formats;
        const std::string extension = extension_of(path);
        if (extension != ".obj" && extension != ".gltf" && extension != ".glb") {
            return fail(to_text(path), ": unknown kind of file; give an .obj, a .gltf or a .glb");
        }
        KARST_ASSIGN(const std::string bytes, files.read(path));
        return within(to_text(path), extension == ".obj"
                                         ? read_obj(bytes)
                                         : read_gltf(bytes, files, path.parent_path()));
    });
}

Result<> save_meshes(std::span<const ChunkMesh> chunks, const Palette& palette,
                     const std::filesystem::path& path) {
    return save_meshes(chunks, palette, Transform(), path);
}

Result<> save_meshes(std::span<const ChunkMesh> chunks, const Palette& palette,
                     const Transform& placement, const std::filesystem::path& path) {
    return public_call([&]() -> Result<> {
        using namespace formats;
        if (!is_sound_placement(placement)) {
            return fail(to_text(path),
                        ": the placement is flat or not finite; give it a scale other than 0");
        }
        const std::string extension = extension_of(path);
        if (extension == ".obj") {
            return write_file(
                path, [&](std::ostream& file) { write_obj(chunks, palette, placement, file); });
        }
        if (extension == ".glb") {
            KARST_TRY(within(to_text(path), check_fits_glb(chunks, placement)));
            return write_file(
                path, [&](std::ostream& file) { write_glb(chunks, palette, placement, file); });
        }
        return fail(to_text(path), ": unknown kind of file; end its name in .glb or .obj");
    });
}

}  // namespace karst
