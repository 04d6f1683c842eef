// Images stored as plain arrays of pixels.
#pragma once

#include <cstdint>
#include <string_view>

#include "karst/core/image.hpp"

namespace karst::formats {

enum class SampleType : std::uint8_t { unsigned8, unsigned16, signed16, half, single };

struct PixelLayout {
    SampleType type = SampleType::unsigned8;
    std::size_t channels = 1;
    bool big_endian = false;

    [[nodiscard]] std::size_t sample_bytes() const {
        return type == SampleType::unsigned8 ? 1 : type == SampleType::single ? 4 : 2;
    }
};

/// The sample that starts at `bytes`. An unsigned one becomes 0 to 1.
[[nodiscard]] float unpack_sample(const char* bytes, const PixelLayout& layout);

/// Takes the first channel. Bytes after the last pixel, such as mipmaps, are left.
[[nodiscard]] Result<Image> unpack_pixels(std::string_view bytes, long long width, long long height,
                                          const PixelLayout& layout);

}  // namespace karst::formats
