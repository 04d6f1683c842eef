// Heightmaps from files.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "karst/core/image.hpp"
#include "karst/formats/file_source.hpp"

namespace karst {

/// What a raw file does not say about itself.
struct RawLayout {
    int width = 0;  ///< With a width and a height of 0, the image must be square.
    int height = 0;
    bool big_endian = false;
    /// Bits a pixel: 8, 16, or 32 for floats. With 0, the file's ending and size decide, and it is
    /// refused if its values do not fit that reading.
    int depth = 0;
    bool is_signed = false;  ///< For 16 bits. The numbers then stay as they are, as metres.
};

/// How a picture of 8-bit colours holds its heights.
enum class HeightEncoding : std::uint8_t {
    red,          ///< The red channel, from 0 to 1.
    terrain_rgb,  ///< Mapbox's: (65536 R + 256 G + B) / 10 - 10000 metres.
    terrarium,    ///< Mapzen's: 256 R + G + B / 256 - 32768 metres.
};

struct HeightmapOptions {
    RawLayout raw;
    /// Without one, red is read, with a warning if the picture looks like one of the others.
    std::optional<HeightEncoding> encoding;
    std::string channel;  ///< The full name of an EXR's channel, such as "ViewLayer.Depth.Z".
    /// For pixels that have no data. Without one, they are filled in from the ground around them.
    std::optional<float> void_height;
};

/// Reads the grey or red channel at full precision, with no colour conversion. Floats stay as they
/// are. Whole numbers become 0 to 1, except in elevation data, which comes in metres.
///
/// Reads PNG, EXR, TIFF and GeoTIFF (with KARST_WITH_TIFF), SRTM's .hgt, and raw files of 8-bit
/// numbers (.r8), 16-bit numbers (.r16), floats (.r32, .f32), or whichever fits the size (.raw).
///
/// Adds to `warnings` what it had to guess or to fill in.
[[nodiscard]] Result<Image> load_heightmap(const FileSource& files,
                                           const std::filesystem::path& path,
                                           const HeightmapOptions& options,
                                           std::vector<std::string>& warnings);

/// The same, with no other options and no warnings.
[[nodiscard]] Result<Image> load_image(const std::filesystem::path& path,
                                       const RawLayout& raw = {});
[[nodiscard]] Result<Image> load_image(const FileSource& files, const std::filesystem::path& path,
                                       const RawLayout& raw = {});

}  // namespace karst
