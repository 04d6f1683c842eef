// Telling from its values that a raw file is being read wrongly.
#pragma once

#include <string>
#include <string_view>

#include "formats/src/images/packed_pixels.hpp"

namespace karst::formats {

/// A file's bytes, taken as samples of one type.
struct RawSamples {
    std::string_view bytes;
    PixelLayout layout;

    [[nodiscard]] std::size_t size() const { return bytes.size() / layout.sample_bytes(); }
    [[nodiscard]] float operator[](std::size_t i) const {
        return unpack_sample(&bytes[i * layout.sample_bytes()], layout);
    }
};

/// Why the samples seem to have another type or byte order, or else nothing.
[[nodiscard]] std::string doubt_depth(const RawSamples& samples, bool is_sample_size_known);

/// Why the rows seem to have another width, or else nothing.
[[nodiscard]] std::string doubt_width(const RawSamples& samples, std::size_t width);

}  // namespace karst::formats
