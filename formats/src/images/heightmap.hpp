// From an image file's bytes to its heights.
#pragma once

#include <string_view>

#include "graph/src/document/json.hpp"
#include "karst/formats/image_files.hpp"

namespace karst::formats {

/// The work of load_heightmap(). `extension` is in lower case, such as ".png".
[[nodiscard]] Result<Image> decode_heightmap(std::string_view bytes, std::string_view extension,
                                             const HeightmapOptions& options,
                                             std::vector<std::string>& warnings);

/// From an object that names an image by its "file".
[[nodiscard]] Result<HeightmapOptions> read_heightmap_options(const graph::Json& json);

/// Whether decode_heightmap() takes the file for an image.
[[nodiscard]] bool is_image_file(std::string_view bytes, std::string_view extension);

}  // namespace karst::formats
