// What GeoTIFF's and GDAL's tags say about the heights in a TIFF.
#pragma once

#include <tiffio.h>

#include <optional>

namespace karst::formats {

struct GeoTags {
    bool is_map = false;  ///< Whether it has any such tag. Its whole numbers are then heights.
    bool is_south_up = false;
    std::optional<double> no_data;
    /// A sample times `scale`, plus `offset`, is metres.
    double scale = 1;
    double offset = 0;
};

[[nodiscard]] GeoTags read_geo_tags(TIFF* tiff);

}  // namespace karst::formats
