// EXR, through OpenEXR.
#pragma once

#include <string>
#include <string_view>

#include "formats/src/images/raster.hpp"
#include "karst/core/image.hpp"

namespace karst::formats {

/// Reads the named channel. With no name, it takes the main layer's R, or else its Y, or else the
/// first that is neither alpha nor chroma.
[[nodiscard]] Result<Raster> decode_exr(std::string_view bytes, std::string_view channel);

/// One channel of floats, compressed without loss.
[[nodiscard]] Result<std::string> encode_exr(const Image& image);

}  // namespace karst::formats
