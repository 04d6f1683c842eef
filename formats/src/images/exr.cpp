#include "formats/src/images/exr.hpp"

#include <tinyexr.h>

#include <algorithm>
#include <cstdlib>

#include "core/src/fail.hpp"

namespace karst::formats {
namespace {

/// Owns what tinyexr allocates.
struct ExrFile {
    EXRHeader header{};
    EXRImage image{};
    const char* problem = nullptr;

    ExrFile() {
        InitEXRHeader(&header);
        InitEXRImage(&image);
    }
    ~ExrFile() {
        FreeEXRErrorMessage(problem);
        FreeEXRImage(&image);
        FreeEXRHeader(&header);
    }
    ExrFile(const ExrFile&) = delete;
    ExrFile& operator=(const ExrFile&) = delete;

    [[nodiscard]] tl::unexpected<Error> error() const {
        return fail(ErrorCode::damaged, "cannot read the EXR (",
                    trim(problem != nullptr ? problem : "it is damaged"),
                    "); export it again as one part, with ZIP or PIZ compression");
    }
};

int height_channel(const EXRHeader& header) {
    const auto rank = [](const EXRChannelInfo& channel) {
        const std::string_view full = channel.name;
        const std::string_view name = full.substr(full.rfind('.') + 1);
        return name == "R" ? 0 : name == "Y" ? 1 : name != "A" ? 2 : 3;
    };
    const EXRChannelInfo* const best =
        std::min_element(header.channels, header.channels + header.num_channels,
                         [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
    return static_cast<int>(best - header.channels);
}

std::vector<float> pixels_of(const ExrFile& file, int channel) {
    const auto width = static_cast<std::size_t>(file.image.width);
    const auto height = static_cast<std::size_t>(file.image.height);
    std::vector<float> pixels(width * height);
    if (file.header.tiled == 0) {
        std::copy_n(reinterpret_cast<const float*>(file.image.images[channel]), pixels.size(),
                    pixels.begin());
        return pixels;
    }
    const auto tile_width = static_cast<std::size_t>(file.header.tile_size_x);
    const auto tile_height = static_cast<std::size_t>(file.header.tile_size_y);
    for (const EXRTile& tile : std::span(file.image.tiles, file.image.num_tiles)) {
        const std::size_t left = tile.offset_x * tile_width;
        const std::size_t top = tile.offset_y * tile_height;
        const auto* const values = reinterpret_cast<const float*>(tile.images[channel]);
        for (std::size_t y = top; left < width && y < std::min(top + tile_height, height); ++y) {
            std::copy_n(values + (y - top) * tile_width, std::min(tile_width, width - left),
                        &pixels[y * width + left]);
        }
    }
    return pixels;
}

}  // namespace

Result<Image> decode_exr(std::string_view bytes) {
    const auto* const data = reinterpret_cast<const unsigned char*>(bytes.data());
    ExrFile file;
    EXRHeader& header = file.header;
    EXRVersion version{};
    if (ParseEXRVersionFromMemory(&version, data, bytes.size()) != TINYEXR_SUCCESS ||
        version.multipart != 0 || version.non_image != 0 ||
        ParseEXRHeaderFromMemory(&header, &version, data, bytes.size(), &file.problem) !=
            TINYEXR_SUCCESS ||
        header.num_channels < 1) {
        return file.error();
    }
    const EXRBox2i& window = header.data_window;
    KARST_TRY(
        Image::check_size(1LL + window.max_x - window.min_x, 1LL + window.max_y - window.min_y));
    const int channel = height_channel(header);
    if (header.pixel_types[channel] == TINYEXR_PIXELTYPE_UINT) {
        return fail("the EXR holds whole numbers; export it as half or full floats");
    }
    header.requested_pixel_types[channel] = TINYEXR_PIXELTYPE_FLOAT;
    if (LoadEXRImageFromMemory(&file.image, &header, data, bytes.size(), &file.problem) !=
        TINYEXR_SUCCESS) {
        return file.error();
    }
    return Image::create(file.image.width, file.image.height, pixels_of(file, channel));
}

Result<std::string> encode_exr(const Image& image) {
    EXRChannelInfo channel{.name = "R"};
    int pixel_type = TINYEXR_PIXELTYPE_FLOAT;
    EXRHeader header{};
    InitEXRHeader(&header);
    header.num_channels = 1;
    header.channels = &channel;
    header.pixel_types = &pixel_type;
    header.requested_pixel_types = &pixel_type;
    header.compression_type = TINYEXR_COMPRESSIONTYPE_ZIP;

    // tinyexr only reads the pixels, though it does not declare them const.
    auto* pixels = reinterpret_cast<unsigned char*>(const_cast<float*>(image.pixels().data()));
    EXRImage exr{};
    InitEXRImage(&exr);
    exr.num_channels = 1;
    exr.images = &pixels;
    exr.width = image.width();
    exr.height = image.height();

    unsigned char* memory = nullptr;
    const std::size_t size = SaveEXRImageToMemory(&exr, &header, &memory, nullptr);
    if (size == 0) {
        return fail(ErrorCode::out_of_memory, "cannot encode the image as EXR; free some memory");
    }
    std::string bytes(reinterpret_cast<const char*>(memory), size);
    std::free(memory);
    return bytes;
}

}  // namespace karst::formats
