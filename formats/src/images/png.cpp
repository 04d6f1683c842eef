#include "formats/src/images/png.hpp"

#include <png.h>

#include <csetjmp>
#include <cstring>

#include "core/src/fail.hpp"
#include "karst/core/image.hpp"

namespace karst::formats {
namespace {

/// libpng's simple interface converts 16-bit values as colours, so reading uses the full one. That
/// reports errors by a long jump, so all state that needs destroying lives here.
class PngReader {
public:
    explicit PngReader(std::string_view bytes)
        : unread_(bytes),
          png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, on_warning)),
          info_(png_create_info_struct(png_)) {}
    ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }

    PngReader(const PngReader&) = delete;
    PngReader& operator=(const PngReader&) = delete;

    Result<Raster> read() {
        KARST_TRY(guarded(&PngReader::read_header));
        KARST_TRY(Image::check_size(width_, height_));
        KARST_TRY(guarded(&PngReader::read_rows));
        raster_.width = static_cast<int>(width_);
        raster_.height = static_cast<int>(height_);
        return std::move(raster_);
    }

private:
    bool completes(void (PngReader::*step)()) {
        if (setjmp(png_jmpbuf(png_)) != 0) {
            return false;
        }
        (this->*step)();
        return true;
    }

    Result<> guarded(void (PngReader::*step)()) {
        if (info_ == nullptr) {
            return fail(ErrorCode::out_of_memory, "out of memory");
        }
        if (!completes(step)) {
            return fail(ErrorCode::damaged, "the PNG is damaged (", problem_, "); export it again");
        }
        return {};
    }

    void read_header() {
        png_set_read_fn(png_, this, on_read);
        png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
        png_read_info(png_, info_);
        width_ = png_get_image_width(png_, info_);
        height_ = png_get_image_height(png_, info_);
    }

    void read_rows() {
        png_set_expand(png_);
        const int passes = png_set_interlace_handling(png_);
        png_read_update_info(png_, info_);
        const std::size_t row_bytes = png_get_rowbytes(png_, info_);
        // An interlaced image comes back to each row; any other needs only one at a time.
        const std::size_t row_stride = passes > 1 ? row_bytes : 0;
        if (has_8_bit_colors()) {
            raster_.colors.reserve(std::size_t{width_} * height_);
        } else {
            raster_.values.reserve(std::size_t{width_} * height_);
        }
        for (int pass = 1; pass <= passes; ++pass) {
            for (std::size_t y = 0; y < height_; ++y) {
                rows_.resize(std::max(rows_.size(), y * row_stride + row_bytes));
                png_read_row(png_, &rows_[y * row_stride], nullptr);
                if (pass == passes) {
                    keep_row(&rows_[y * row_stride], row_bytes / width_);
                }
            }
        }
    }

    [[nodiscard]] bool has_8_bit_colors() const {
        return png_get_bit_depth(png_, info_) == 8 && png_get_channels(png_, info_) >= 3;
    }

    void keep_row(const png_byte* pixel, std::size_t pixel_bytes) {
        const bool wide = png_get_bit_depth(png_, info_) == 16;
        const bool is_colored = has_8_bit_colors();
        for (std::size_t x = 0; x < width_; ++x, pixel += pixel_bytes) {
            if (is_colored) {
                const png_byte alpha = pixel_bytes == 4 ? pixel[3] : png_byte{255};
                raster_.colors.push_back({pixel[0], pixel[1], pixel[2], alpha});
            } else {
                raster_.values.push_back(wide ? static_cast<float>(pixel[0] << 8 | pixel[1]) / 65535
                                              : static_cast<float>(pixel[0]) / 255);
            }
        }
    }

    static void on_read(png_structp png, png_bytep to, std::size_t count) {
        std::string_view& unread = static_cast<PngReader*>(png_get_io_ptr(png))->unread_;
        if (count > unread.size()) {
            png_error(png, "it ends early");
        }
        std::memcpy(to, unread.data(), count);
        unread.remove_prefix(count);
    }

    static void on_error(png_structp png, png_const_charp message) {
        static_cast<PngReader*>(png_get_error_ptr(png))->problem_ = message;
        png_longjmp(png, 1);
    }

    static void on_warning(png_structp /*png*/, png_const_charp /*message*/) {}

    std::string_view unread_;
    std::string problem_;
    png_structp png_;
    png_infop info_;
    png_uint_32 width_ = 0;
    png_uint_32 height_ = 0;
    std::vector<png_byte> rows_;
    Raster raster_;
};

Result<std::string> encode(int width, int height, png_uint_32 format, const void* pixels) {
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.width = static_cast<png_uint_32>(width);
    image.height = static_cast<png_uint_32>(height);
    image.format = format;
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string bytes(size, '\0');
    if (png_image_write_to_memory(&image, bytes.data(), &size, 0, pixels, 0, nullptr) == 0) {
        return fail(ErrorCode::other, "cannot encode the picture (", image.message,
                    "); try a smaller size");
    }
    bytes.resize(size);
    return bytes;
}

}  // namespace

Result<Raster> decode_png(std::string_view bytes) {
    return PngReader(bytes).read();
}

Result<Texture> decode_png_texture(std::string_view bytes) {
    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    Texture texture;
    if (png_image_begin_read_from_memory(&image, bytes.data(), bytes.size()) != 0) {
        constexpr png_uint_32 widest = 4096;
        if (std::max(image.width, image.height) > widest) {
            png_image_free(&image);
            return fail("a texture may be ", widest, " pixels a side; scale it down");
        }
        image.format = PNG_FORMAT_RGBA;
        image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
        texture = {static_cast<int>(image.width), static_cast<int>(image.height),
                   std::vector<Color>(std::size_t{image.width} * image.height)};
        if (png_image_finish_read(&image, nullptr, texture.pixels.data(), 0, nullptr) != 0) {
            return texture;
        }
    }
    return fail(ErrorCode::damaged, "the PNG is damaged (", image.message, "); export it again");
}

Result<std::string> encode_png(const Texture& texture) {
    return encode(texture.width, texture.height, PNG_FORMAT_RGBA, texture.pixels.data());
}

Result<std::string> encode_png(int width, int height, std::span<const std::uint8_t> rgb) {
    return encode(width, height, PNG_FORMAT_RGB, rgb.data());
}

}  // namespace karst::formats
