// PNG, through libpng.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "formats/src/images/raster.hpp"
#include "karst/formats/palette.hpp"

namespace karst::formats {

[[nodiscard]] Result<Raster> decode_png(std::string_view bytes);

[[nodiscard]] Result<Texture> decode_png_texture(std::string_view bytes);
[[nodiscard]] Result<std::string> encode_png(const Texture& texture);

/// `rgb` has three bytes a pixel, from the top row down.
[[nodiscard]] Result<std::string> encode_png(int width, int height,
                                             std::span<const std::uint8_t> rgb);

}  // namespace karst::formats
