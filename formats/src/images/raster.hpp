// What the decoder of an image format gives.
#pragma once

#include <string>
#include <vector>

#include "karst/core/materials.hpp"

namespace karst::formats {

/// Pixels row by row, from the top. Only one of `values` and `colors` has any.
struct Raster {
    int width = 0;
    int height = 0;
    std::vector<float> values;
    std::vector<Color> colors;    ///< 8-bit colours are kept whole, since they may encode heights.
    bool may_have_voids = false;  ///< Whether a NaN means "no data", and not damage.
    std::vector<std::string> warnings;
};

}  // namespace karst::formats
