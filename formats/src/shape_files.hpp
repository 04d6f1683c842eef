// The meshes and graphs that scripts and world files name as shapes.
#pragma once

#include "formats/src/graph_files.hpp"
#include "modifiers/src/json/edit_format.hpp"

namespace karst::formats {

/// Bakes each mesh once, however often it is named.
class ShapeFiles {
public:
    ShapeFiles(FileSource files, std::filesystem::path folder, std::vector<std::string>& warnings)
        : folder_(std::move(folder)), graphs_(std::move(files), warnings) {}

    /// Valid while this object is.
    [[nodiscard]] modifiers::ShapeSources sources();

private:
    std::filesystem::path folder_;
    GraphLoader graphs_;
};

}  // namespace karst::formats
