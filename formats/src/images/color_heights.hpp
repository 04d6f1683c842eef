// Heights that are spread over a picture's three colours.
#pragma once

#include "formats/src/images/raster.hpp"
#include "karst/formats/image_files.hpp"

namespace karst::formats {

/// Leaves the raster with values, and no colours. In Terrain-RGB and Terrarium, a transparent pixel
/// is a void. Without an encoding it takes red, and warns if the colours look like one of those.
[[nodiscard]] Result<> turn_colors_into_heights(Raster& raster,
                                                std::optional<HeightEncoding> encoding);

}  // namespace karst::formats
