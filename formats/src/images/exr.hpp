// OpenEXR, through tinyexr.
#pragma once

#include <string>
#include <string_view>

#include "karst/core/image.hpp"

namespace karst::formats {

/// The channel R, or else Y, or else the first that is not alpha.
[[nodiscard]] Result<Image> decode_exr(std::string_view bytes);

/// One channel of floats, compressed without loss.
[[nodiscard]] Result<std::string> encode_exr(const Image& image);

}  // namespace karst::formats
