#include "karst/formats/image_files.hpp"

#include <cmath>

#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "formats/src/images/exr.hpp"
#include "formats/src/images/packed_pixels.hpp"
#include "formats/src/images/png.hpp"

namespace karst {
namespace {

using formats::PixelLayout;
using formats::SampleType;

Result<Image> decode_raw(std::string_view bytes, std::initializer_list<SampleType> types,
                         const RawLayout& raw) {
    const bool square = raw.width == 0 && raw.height == 0;
    if (!square) {
        KARST_TRY(Image::check_size(raw.width, raw.height));
    }
    // No size is a square both of 2-byte and of 4-byte pixels, so this is never a guess.
    for (const SampleType type : types) {
        const PixelLayout layout{.type = type, .big_endian = raw.big_endian};
        const std::size_t count = bytes.size() / layout.sample_bytes();
        const long long side = std::llround(std::sqrt(static_cast<double>(count)));
        const long long width = square ? side : raw.width;
        const long long height = square ? side : raw.height;
        if (static_cast<std::size_t>(width * height) * layout.sample_bytes() == bytes.size()) {
            return formats::unpack_pixels(bytes, width, height, layout);
        }
    }
    return fail("its ", bytes.size(), " bytes are not ",
                square ? "a square" : concat(raw.width, " by ", raw.height),
                " of 16-bit or float pixels; give its \"width\" and \"height\"");
}

Result<Image> decode(std::string_view bytes, const std::string& extension, const RawLayout& raw) {
    if (extension == ".r16") {
        return decode_raw(bytes, {SampleType::unsigned16}, raw);
    }
    if (extension == ".r32" || extension == ".f32") {
        return decode_raw(bytes, {SampleType::single}, raw);
    }
    if (extension == ".raw") {
        return decode_raw(bytes, {SampleType::unsigned16, SampleType::single}, raw);
    }
    if (raw.width != 0 || raw.height != 0 || raw.big_endian) {
        return fail("only a raw file takes a size or a byte order; remove them");
    }
    if (bytes.starts_with("\x89PNG")) {
        return formats::decode_png(bytes);
    }
    if (bytes.starts_with("v/1\x01")) {
        return formats::decode_exr(bytes);
    }
    return fail("it is not a PNG or an EXR; convert it to one, or name a raw file .r16 or .r32");
}

}  // namespace

Result<Image> load_image(const std::filesystem::path& path, const RawLayout& raw) {
    return load_image(FileSource(), path, raw);
}

Result<Image> load_image(const FileSource& files, const std::filesystem::path& path,
                         const RawLayout& raw) {
    return public_call([&]() -> Result<Image> {
        KARST_ASSIGN(const std::string bytes, files.read(path));
        return within(formats::to_text(path), decode(bytes, formats::extension_of(path), raw));
    });
}

}  // namespace karst
