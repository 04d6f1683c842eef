// Heightmaps with no header: raw files, and SRTM's .hgt.
#pragma once

#include <string_view>

#include "formats/src/images/raster.hpp"
#include "karst/formats/image_files.hpp"

namespace karst::formats {

[[nodiscard]] bool is_raw_extension(std::string_view extension);

[[nodiscard]] Result<Raster> decode_raw(std::string_view bytes, std::string_view extension,
                                        const RawLayout& raw);

}  // namespace karst::formats
