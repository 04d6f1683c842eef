// Heightmaps from files.
#pragma once

#include <filesystem>

#include "karst/core/image.hpp"
#include "karst/formats/file_source.hpp"

namespace karst {

/// What a raw file does not say about itself.
struct RawLayout {
    int width = 0;  ///< With a width and a height of 0, the image must be square.
    int height = 0;
    bool big_endian = false;
};

/// Reads the grey or red channel at full precision, with no colour conversion. Whole-number
/// pixels become 0 to 1, and floats stay as they are.
///
/// Reads PNG and EXR, and raw files of 16-bit numbers (.r16), floats (.r32, .f32), or whichever of
/// the two fits the size (.raw).
[[nodiscard]] Result<Image> load_image(const std::filesystem::path& path,
                                       const RawLayout& raw = {});
[[nodiscard]] Result<Image> load_image(const FileSource& files, const std::filesystem::path& path,
                                       const RawLayout& raw = {});

}  // namespace karst
