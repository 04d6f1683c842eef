#include "formats/src/images/packed_pixels.hpp"

#include <bit>
#include <glm/packing.hpp>

#include "core/src/fail.hpp"

namespace karst::formats {

float unpack_sample(const char* bytes, const PixelLayout& layout) {
    const std::size_t size = layout.sample_bytes();
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < size; ++i) {
        bits = bits << 8U | static_cast<unsigned char>(bytes[layout.big_endian ? i : size - 1 - i]);
    }
    switch (layout.type) {
        case SampleType::unsigned8:
            return static_cast<float>(bits) / 255;
        case SampleType::unsigned16:
            return static_cast<float>(bits) / 65535;
        case SampleType::signed16:
            return static_cast<std::int16_t>(bits);
        case SampleType::half:
            return glm::unpackHalf2x16(bits).x;
        default:
            return std::bit_cast<float>(bits);
    }
}

Result<Image> unpack_pixels(std::string_view bytes, long long width, long long height,
                            const PixelLayout& layout) {
    KARST_TRY(Image::check_size(width, height));
    const auto count = static_cast<std::size_t>(width * height);
    const std::size_t stride = layout.sample_bytes() * layout.channels;
    if (bytes.size() < count * stride) {
        return fail(ErrorCode::damaged, "the image has ", bytes.size(), " bytes, but ", width,
                    " by ", height, " pixels take ", count * stride, "; save it again");
    }
    std::vector<float> pixels(count);
    for (std::size_t i = 0; i < count; ++i) {
        pixels[i] = unpack_sample(&bytes[i * stride], layout);
    }
    return Image::create(static_cast<int>(width), static_cast<int>(height), std::move(pixels));
}

}  // namespace karst::formats
