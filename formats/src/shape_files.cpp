#include "formats/src/shape_files.hpp"

#include "formats/src/files.hpp"

namespace karst::formats {

modifiers::ShapeSources ShapeFiles::sources() {
    return {
        .load_mesh =
            [this](const std::string& file, int resolution) {
                return graphs_.mesh(resolve_path(folder_, file), resolution);
            },
        .load_graph =
            [this](const std::string& file) { return graphs_.load(resolve_path(folder_, file)); }};
}

}  // namespace karst::formats
