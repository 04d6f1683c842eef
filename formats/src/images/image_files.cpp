#include "karst/formats/image_files.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/fail.hpp"
#include "formats/src/files.hpp"
#include "formats/src/images/color_heights.hpp"
#include "formats/src/images/exr.hpp"
#include "formats/src/images/heightmap.hpp"
#include "formats/src/images/png.hpp"
#include "formats/src/images/raw.hpp"
#include "formats/src/images/tiff.hpp"
#include "formats/src/images/voids.hpp"
#include "modifiers/src/json/edit_format.hpp"

namespace karst::formats {
namespace {

constexpr std::string_view png_signature = "\x89PNG";
constexpr std::string_view exr_signature = "v/1\x01";

/// Names what downloads often are.
tl::unexpected<Error> refuse_image_format(std::string_view bytes) {
    if (bytes.starts_with("PK\3\4") || bytes.starts_with("\x1f\x8b")) {
        return fail("it is an archive; unpack it, and name the image in it");
    }
    if (bytes.starts_with("\xff\xd8\xff")) {
        return fail("it is a JPEG, which is not read; convert it to a PNG");
    }
    if (bytes.starts_with("RIFF") && bytes.find("WEBP") == 8) {
        return fail("it is a WebP, which is not read; convert it to a PNG");
    }
    return fail(
        "it is not a PNG, an EXR or a TIFF; convert it to one, or name a raw file .r16 or .r32");
}

Result<Raster> decode_raster(std::string_view bytes, std::string_view extension,
                             const HeightmapOptions& options) {
    const RawLayout& raw = options.raw;
    if (!options.channel.empty() && !bytes.starts_with(exr_signature)) {
        return fail("only an EXR takes a \"channel\"; remove it");
    }
    if (is_raw_extension(extension)) {
        return decode_raw(bytes, extension, raw);
    }
    if (raw.width != 0 || raw.height != 0 || raw.big_endian || raw.depth != 0 || raw.is_signed) {
        return fail("only a raw file takes a size, a depth or a byte order; remove them");
    }
    if (bytes.starts_with(png_signature)) {
        return decode_png(bytes);
    }
    if (bytes.starts_with(exr_signature)) {
        return decode_exr(bytes, options.channel);
    }
    if (is_tiff(bytes)) {
        return decode_tiff(bytes);
    }
    return refuse_image_format(bytes);
}

Result<> settle_voids(Raster& raster, std::optional<float> void_height) {
    std::vector<float>& values = raster.values;
    const auto is_void = [](float value) { return std::isnan(value); };
    if (void_height) {
        std::replace_if(values.begin(), values.end(), is_void, *void_height);
        return {};
    }
    const auto count =
        raster.may_have_voids ? std::count_if(values.begin(), values.end(), is_void) : 0;
    if (count == std::ssize(values)) {
        return fail("none of its pixels has data; use another file, or give a \"void_height\"");
    }
    if (count > 0) {
        fill_voids(raster.width, raster.height, values);
        raster.warnings.push_back(
            concat("it has voids: ", count, " of ", values.size(),
                   " pixels have no data, and were filled in from the ground around them; for a "
                   "fixed height, such as the sea's, give a \"void_height\""));
    }
    return {};
}

}  // namespace

Result<HeightmapOptions> read_heightmap_options(const graph::Json& json) {
    KARST_TRY(json.check_keys({"file", "width", "height", "big_endian", "depth", "signed",
                               "encoding", "channel", "void_height"}));
    HeightmapOptions options;
    KARST_TRY(json.read("width", options.raw.width));
    KARST_TRY(json.read("height", options.raw.height));
    KARST_TRY(json.read("big_endian", options.raw.big_endian));
    KARST_TRY(json.read("depth", options.raw.depth));
    KARST_TRY(json.read("signed", options.raw.is_signed));
    KARST_TRY(json.read("channel", options.channel));
    KARST_TRY(json.read("void_height", options.void_height));
    if (json.find("encoding") != nullptr) {
        constexpr std::array<std::string_view, 3> names{"red", "terrain-rgb", "terrarium"};
        KARST_ASSIGN(const std::size_t choice, modifiers::read_choice(json, "encoding", names, 0));
        options.encoding = static_cast<HeightEncoding>(choice);
    }
    return options;
}

bool is_image_file(std::string_view bytes, std::string_view extension) {
    return is_raw_extension(extension) || bytes.starts_with(png_signature) ||
           bytes.starts_with(exr_signature) || is_tiff(bytes);
}

Result<Image> decode_heightmap(std::string_view bytes, std::string_view extension,
                               const HeightmapOptions& options,
                               std::vector<std::string>& warnings) {
    KARST_ASSIGN(Raster raster, decode_raster(bytes, extension, options));
    KARST_TRY(turn_colors_into_heights(raster, options.encoding));
    KARST_TRY(settle_voids(raster, options.void_height));
    warnings.insert(warnings.end(), raster.warnings.begin(), raster.warnings.end());
    return Image::create(raster.width, raster.height, std::move(raster.values));
}

}  // namespace karst::formats

namespace karst {

Result<Image> load_heightmap(const FileSource& files, const std::filesystem::path& path,
                             const HeightmapOptions& options, std::vector<std::string>& warnings) {
    return public_call([&]() -> Result<Image> {
        KARST_ASSIGN(const std::string bytes, files.read(path));
        const std::string name = formats::to_text(path);
        std::vector<std::string> found;
        Result<Image> image =
            formats::decode_heightmap(bytes, formats::extension_of(path), options, found);
        for (const std::string& warning : found) {
            warnings.push_back(placed(name, warning));
        }
        return within(name, std::move(image));
    });
}

Result<Image> load_image(const std::filesystem::path& path, const RawLayout& raw) {
    return load_image(FileSource(), path, raw);
}

Result<Image> load_image(const FileSource& files, const std::filesystem::path& path,
                         const RawLayout& raw) {
    std::vector<std::string> unheard;
    return load_heightmap(files, path, {.raw = raw}, unheard);
}

}  // namespace karst
