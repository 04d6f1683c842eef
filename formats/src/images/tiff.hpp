// TIFF and GeoTIFF, through libtiff.
#pragma once

#include <string_view>

#include "formats/src/images/raster.hpp"
#include "karst/core/result.hpp"

namespace karst::formats {

/// Classic or BigTIFF, in either byte order.
[[nodiscard]] inline bool is_tiff(std::string_view bytes) {
    using namespace std::string_view_literals;
    const std::string_view start = bytes.substr(0, 4);
    return start == "II*\0"sv || start == "MM\0*"sv || start == "II+\0"sv || start == "MM\0+"sv;
}

/// The first band of the first full image. A GeoTIFF comes in metres, with north at the top.
/// Fails in a build without KARST_WITH_TIFF.
[[nodiscard]] Result<Raster> decode_tiff(std::string_view bytes);

}  // namespace karst::formats
