#include "formats/shape_files.hpp"

#include "core/fail.hpp"
#include "formats/files.hpp"
#include "karst/formats/mesh_files.hpp"

namespace karst::formats {

modifiers::ShapeSources ShapeFiles::sources() {
    return {
        .load_mesh = [this](const std::string& file,
                            int resolution) { return mesh(file, resolution); },
        .load_graph =
            [this](const std::string& file) { return graphs_.load(resolve_path(folder_, file)); }};
}

Result<MeshShape::Pointer> ShapeFiles::mesh(const std::string& file, int resolution) {
    const std::filesystem::path path = resolve_path(folder_, file);
    MeshShape::Pointer& known = meshes_[{identity_of(path), resolution}];
    if (known == nullptr) {
        KARST_ASSIGN(const Mesh loaded, load_mesh(path));
        KARST_ASSIGN(known, within(to_text(path), MeshShape::bake(loaded, resolution)));
    }
    return known;
}

}  // namespace karst::formats
