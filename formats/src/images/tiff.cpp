#include "formats/src/images/tiff.hpp"

#include <tiffio.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <glm/packing.hpp>
#include <limits>
#include <memory>

#include "core/src/fail.hpp"
#include "formats/src/images/geotiff.hpp"
#include "formats/src/stored_number.hpp"
#include "karst/core/image.hpp"

namespace karst::formats {
namespace {

/// For a strip or a tile. It admits the largest image as one strip of doubles.
constexpr std::uint64_t most_tiff_block_bytes = 1ULL << 31U;

/// A TIFF that is open on bytes in memory. Its messages go nowhere but into error().
class TiffFile {
public:
    explicit TiffFile(std::string_view bytes) : bytes_(bytes) {
        TIFFOpenOptions* const options = TIFFOpenOptionsAlloc();
        if (options == nullptr) {
            throw std::bad_alloc();
        }
        TIFFOpenOptionsSetErrorHandlerExtR(options, on_error, this);
        TIFFOpenOptionsSetWarningHandlerExtR(options, on_warning, this);
        tiff_ = TIFFClientOpenExt("TIFF", "rm", this, on_read, on_write, on_seek, on_close, on_size,
                                  nullptr, nullptr, options);
        TIFFOpenOptionsFree(options);
    }
    ~TiffFile() {
        if (tiff_ != nullptr) {
            TIFFClose(tiff_);
        }
    }
    TiffFile(const TiffFile&) = delete;
    TiffFile& operator=(const TiffFile&) = delete;

    /// Null if it could not be opened.
    [[nodiscard]] TIFF* get() const { return tiff_; }

    template <class T>
    [[nodiscard]] T field(std::uint32_t tag, T otherwise) const {
        TIFFGetField(tiff_, tag, &otherwise);
        return otherwise;
    }

    [[nodiscard]] tl::unexpected<Error> error() const {
        return fail(ErrorCode::damaged, "the TIFF is damaged or cut short (",
                    printable(problem_[0] != 0 ? problem_.data() : "pixels are missing"),
                    "); export or download it again");
    }

private:
    static TiffFile& self(thandle_t handle) { return *static_cast<TiffFile*>(handle); }

    static tmsize_t on_read(thandle_t handle, void* to, tmsize_t count) {
        TiffFile& file = self(handle);
        if (count < 0 || file.place_ > file.bytes_.size()) {
            return 0;
        }
        const std::size_t copied =
            file.bytes_.copy(static_cast<char*>(to), static_cast<std::size_t>(count), file.place_);
        file.place_ += copied;
        return static_cast<tmsize_t>(copied);
    }
    static toff_t on_seek(thandle_t handle, toff_t offset, int from) {
        TiffFile& file = self(handle);
        const toff_t base = from == SEEK_CUR ? file.place_ : from == SEEK_END ? on_size(handle) : 0;
        file.place_ = base + offset;
        return file.place_;
    }
    static toff_t on_size(thandle_t handle) { return self(handle).bytes_.size(); }
    static tmsize_t on_write(thandle_t /*handle*/, void* /*from*/, tmsize_t /*count*/) { return 0; }
    static int on_close(thandle_t /*handle*/) { return 0; }

    static int on_error(TIFF* /*tiff*/, void* handle, const char* /*module*/, const char* format,
                        va_list arguments) {
        std::array<char, 200>& problem = self(handle).problem_;
        std::vsnprintf(problem.data(), problem.size(), format, arguments);
        return 1;
    }
    static int on_warning(TIFF* /*tiff*/, void* /*handle*/, const char* /*module*/,
                          const char* /*format*/, va_list /*arguments*/) {
        return 1;
    }

    std::string_view bytes_;
    toff_t place_ = 0;
    std::array<char, 200> problem_{};
    TIFF* tiff_ = nullptr;
};

double tiff_half(const void* bytes) {
    const auto bits = static_cast<std::uint32_t>(stored_number<std::uint16_t>(bytes));
    return static_cast<double>(glm::unpackHalf2x16(bits).x);
}

struct TiffSampleType {
    std::uint16_t format;
    std::uint16_t bits;
    double (*read)(const void* bytes);
};

constexpr std::array<TiffSampleType, 9> tiff_sample_types{
    {{SAMPLEFORMAT_UINT, 8, stored_number<std::uint8_t>},
     {SAMPLEFORMAT_UINT, 16, stored_number<std::uint16_t>},
     {SAMPLEFORMAT_UINT, 32, stored_number<std::uint32_t>},
     {SAMPLEFORMAT_INT, 8, stored_number<std::int8_t>},
     {SAMPLEFORMAT_INT, 16, stored_number<std::int16_t>},
     {SAMPLEFORMAT_INT, 32, stored_number<std::int32_t>},
     {SAMPLEFORMAT_IEEEFP, 16, tiff_half},
     {SAMPLEFORMAT_IEEEFP, 32, stored_number<float>},
     {SAMPLEFORMAT_IEEEFP, 64, stored_number<double>}}};

/// Puts the top left first. Orientations 2 to 4 mirror; 5 to 8 also have columns for rows.
template <class Pixel>
void orient(std::vector<Pixel>& pixels, std::size_t width, int orientation, bool is_south_up) {
    const std::size_t height = pixels.size() / width;
    const bool transposes = orientation >= 5;
    const bool mirrors_x = orientation % 4 == 2 || orientation % 4 == 3;
    const bool mirrors_y = (orientation % 4 == 3 || orientation % 4 == 0) != is_south_up;
    if (!transposes && !mirrors_x && !mirrors_y) {
        return;
    }
    const std::size_t new_width = transposes ? height : width;
    const std::size_t new_height = transposes ? width : height;
    std::vector<Pixel> turned(pixels.size());
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        const std::size_t x = transposes ? i / width : i % width;
        const std::size_t y = transposes ? i % width : i / width;
        turned[(mirrors_y ? new_height - 1 - y : y) * new_width +
               (mirrors_x ? new_width - 1 - x : x)] = pixels[i];
    }
    pixels = std::move(turned);
}

/// A TIFF is stored in blocks: tiles, or strips as wide as the image. A block holds either all of
/// each pixel's samples, or one plane of them.
class TiffReader {
public:
    explicit TiffReader(const TiffFile& file) : file_(file), tiff_(file.get()) {}

    Result<Raster> read() {
        constexpr std::uint32_t lesser = FILETYPE_REDUCEDIMAGE | FILETYPE_MASK;
        while ((file_.field<std::uint32_t>(TIFFTAG_SUBFILETYPE, 0) & lesser) != 0 &&
               TIFFLastDirectory(tiff_) == 0) {
            if (TIFFReadDirectory(tiff_) == 0) {
                return file_.error();
            }
        }
        geo_ = read_geo_tags(tiff_);
        KARST_TRY(read_sample_type());
        KARST_TRY(read_color_space());
        KARST_TRY(read_layout());
        KARST_TRY(read_blocks());

        const int orientation =
            std::clamp<int>(file_.field<std::uint16_t>(TIFFTAG_ORIENTATION, 1), 1, 8);
        orient(raster_.values, width_, orientation, geo_.is_south_up);
        orient(raster_.colors, width_, orientation, geo_.is_south_up);
        raster_.width = static_cast<int>(orientation >= 5 ? height_ : width_);
        raster_.height = static_cast<int>(orientation >= 5 ? width_ : height_);
        raster_.may_have_voids = true;
        return std::move(raster_);
    }

private:
    Result<> read_sample_type() {
        const auto bits = file_.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE, 1);
        const auto stated = file_.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT);
        const int format = stated == SAMPLEFORMAT_VOID ? SAMPLEFORMAT_UINT : stated;
        for (const TiffSampleType& type : tiff_sample_types) {
            if (type.format == format && type.bits == bits) {
                type_ = type;
                return {};
            }
        }
        return fail("the TIFF has ", bits, "-bit ", format > SAMPLEFORMAT_VOID ? "complex " : "",
                    "samples, which are not read; convert it to 16-bit numbers or to floats");
    }

    Result<> read_color_space() {
        const auto compression = file_.field<std::uint16_t>(TIFFTAG_COMPRESSION, COMPRESSION_NONE);
        if (TIFFIsCODECConfigured(compression) == 0) {
            const TIFFCodec* const codec = TIFFFindCODEC(compression);
            return fail("the TIFF has compression ",
                        codec != nullptr ? std::string(codec->name) : concat(compression),
                        ", which this libtiff does not read; convert it to Deflate or LZW");
        }
        auto space = file_.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
        if (space == PHOTOMETRIC_YCBCR && compression == COMPRESSION_JPEG &&
            TIFFSetField(tiff_, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB) != 0) {
            space = PHOTOMETRIC_RGB;
        }
        if (space > PHOTOMETRIC_PALETTE) {
            return fail(
                "the TIFF is neither grey nor RGB, but CMYK, YCbCr or the like; convert it");
        }
        samples_ = file_.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1);
        const bool is_unsigned = type_.format == SAMPLEFORMAT_UINT;
        is_colored_ = is_unsigned && type_.bits == 8 && samples_ >= 3;
        is_picture_ = is_unsigned && !geo_.is_map;
        is_inverted_ = space == PHOTOMETRIC_MINISWHITE;
        if (space == PHOTOMETRIC_PALETTE && is_picture_ && type_.bits <= 16) {
            const std::uint16_t* greens = nullptr;
            const std::uint16_t* blues = nullptr;
            TIFFGetField(tiff_, TIFFTAG_COLORMAP, &palette_reds_, &greens, &blues);
        }
        return {};
    }

    Result<> read_layout() {
        width_ = file_.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH, 0);
        height_ = file_.field<std::uint32_t>(TIFFTAG_IMAGELENGTH, 0);
        KARST_TRY(Image::check_size(width_, height_));
        is_tiled_ = TIFFIsTiled(tiff_) != 0;
        is_planar_ = file_.field<std::uint16_t>(TIFFTAG_PLANARCONFIG, 0) == PLANARCONFIG_SEPARATE;
        block_width_ = is_tiled_ ? file_.field<std::uint32_t>(TIFFTAG_TILEWIDTH, 0) : width_;
        block_height_ = is_tiled_ ? file_.field<std::uint32_t>(TIFFTAG_TILELENGTH, 0)
                                  : std::min(file_.field(TIFFTAG_ROWSPERSTRIP, height_), height_);
        KARST_TRY(within("its tiles or strips", Image::check_size(block_width_, block_height_)));
        pixel_bytes_ = std::size_t{type_.bits} / 8 * (is_planar_ ? 1 : samples_);
        if (std::uint64_t{block_width_} * block_height_ * pixel_bytes_ > most_tiff_block_bytes) {
            return fail("a tile or a strip of the TIFF takes more than 2 GiB; keep only one band");
        }
        return {};
    }

    /// Memory is touched only as blocks are decoded, so a damaged file is refused quickly.
    Result<> read_blocks() {
        const std::size_t row_bytes = block_width_ * pixel_bytes_;
        // It is not filled. libc++ 14 lacks std::make_unique_for_overwrite().
        const std::unique_ptr<unsigned char[]> block(new unsigned char[row_bytes * block_height_]);
        const int planes = is_planar_ && is_colored_ ? std::min<int>(samples_, 4) : 1;
        const std::size_t count = std::size_t{width_} * height_;
        raster_.colors.reserve(is_colored_ ? count : 0);
        raster_.values.reserve(is_colored_ ? 0 : count);
        for (std::uint32_t top = 0; top < height_; top += block_height_) {
            for (std::uint32_t left = 0; left < width_; left += block_width_) {
                for (std::uint16_t plane = 0; plane < planes; ++plane) {
                    KARST_TRY(read_block(left, top, plane, block.get()));
                }
            }
        }
        return {};
    }

    Result<> read_block(std::uint32_t left, std::uint32_t top, std::uint16_t plane,
                        unsigned char* block) {
        const std::size_t rows = std::min(block_height_, height_ - top);
        const std::size_t columns = std::min(block_width_, width_ - left);
        const std::uint32_t index = is_tiled_ ? TIFFComputeTile(tiff_, left, top, 0, plane)
                                              : TIFFComputeStrip(tiff_, top, plane);
        // GDAL leaves out the blocks that have no data.
        int unreadable = 0;
        const bool is_left_out = geo_.is_map &&
                                 TIFFGetStrileByteCountWithErr(tiff_, index, &unreadable) == 0 &&
                                 unreadable == 0;
        const auto size =
            static_cast<tmsize_t>((is_tiled_ ? block_height_ : rows) * block_width_ * pixel_bytes_);
        const auto decode = is_tiled_ ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
        if (!is_left_out && decode(tiff_, index, block, size) != size) {
            return file_.error();
        }
        if (is_colored_) {
            raster_.colors.resize((top + rows) * width_, Color{0, 0, 0, 0});
        } else {
            raster_.values.resize((top + rows) * width_, geo_.no_data ? void_value : 0);
        }
        for (std::size_t y = 0; y < rows && !is_left_out; ++y) {
            for (std::size_t x = 0; x < columns; ++x) {
                const unsigned char* const pixel = block + (y * block_width_ + x) * pixel_bytes_;
                const std::size_t at = (top + y) * width_ + left + x;
                if (is_colored_) {
                    keep_color(pixel, plane, raster_.colors[at]);
                } else {
                    raster_.values[at] = value_of(type_.read(pixel));
                }
            }
        }
        return {};
    }

    void keep_color(const unsigned char* pixel, std::size_t plane, Color& color) const {
        const std::array<std::uint8_t*, 4> parts{&color.red, &color.green, &color.blue,
                                                 &color.alpha};
        if (plane == 0) {
            color.alpha = 255;
        }
        for (std::size_t i = 0; i < std::min(pixel_bytes_, parts.size()); ++i) {
            *parts[plane + i] = pixel[i];
        }
    }

    [[nodiscard]] float value_of(double sample) const {
        if (palette_reds_ != nullptr) {
            return static_cast<float>(palette_reds_[static_cast<std::size_t>(sample)]) / 65535;
        }
        if (is_picture_) {
            const auto white = static_cast<double>((1ULL << type_.bits) - 1);
            return static_cast<float>((is_inverted_ ? white - sample : sample) / white);
        }
        const double metres = sample * geo_.scale + geo_.offset;
        return is_no_data(sample) || !(std::abs(metres) < 1e30) ? void_value
                                                                : static_cast<float>(metres);
    }

    /// The tag's text may have more or fewer digits than a float. Files without it often use the
    /// lowest 16-bit number all the same, or a huge float.
    [[nodiscard]] bool is_no_data(double sample) const {
        if (!geo_.no_data) {
            return type_.format == SAMPLEFORMAT_INT && type_.bits == 16 && sample == -32768;
        }
        const double allowance = type_.format == SAMPLEFORMAT_IEEEFP ? 1e-7 * std::abs(sample) : 0;
        return std::abs(sample - *geo_.no_data) <= allowance;
    }

    static constexpr float void_value = std::numeric_limits<float>::quiet_NaN();

    const TiffFile& file_;
    TIFF* tiff_;
    GeoTags geo_;

    TiffSampleType type_{};
    std::uint16_t samples_ = 1;
    bool is_colored_ = false;
    bool is_picture_ = false;  ///< Whether its numbers are shades, to become 0 to 1.
    bool is_inverted_ = false;
    const std::uint16_t* palette_reds_ = nullptr;

    std::uint32_t width_ = 0;
    std::uint32_t height_ = 0;
    std::uint32_t block_width_ = 0;
    std::uint32_t block_height_ = 0;
    std::size_t pixel_bytes_ = 0;  ///< Within a block.
    bool is_tiled_ = false;
    bool is_planar_ = false;

    Raster raster_;
};

}  // namespace

Result<Raster> decode_tiff(std::string_view bytes) {
    TiffFile file(bytes);
    if (file.get() == nullptr) {
        return file.error();
    }
    return TiffReader(file).read();
}

}  // namespace karst::formats
