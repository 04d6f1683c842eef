// Stands in for tiff.cpp in a build without libtiff.
#include "core/src/fail.hpp"
#include "formats/src/images/tiff.hpp"

namespace karst::formats {

Result<Raster> decode_tiff(std::string_view /*bytes*/) {
    return fail(
        "it is a TIFF, and this build of Karst reads none; build it with KARST_WITH_TIFF, or "
        "convert the file to an EXR");
}

}  // namespace karst::formats
