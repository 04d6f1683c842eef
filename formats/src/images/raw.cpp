#include "formats/src/images/raw.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/src/fail.hpp"
#include "formats/src/images/raw_checks.hpp"

namespace karst::formats {
namespace {

/// What the file may hold, the likeliest first. No size is a square both of 2-byte and of 4-byte
/// pixels, but every square of floats is one of bytes too.
Result<std::vector<SampleType>> possible_types(std::string_view extension, const RawLayout& raw) {
    using enum SampleType;
    if (raw.depth != 0 && raw.depth != 8 && raw.depth != 16 && raw.depth != 32) {
        return fail("the \"depth\" is ", raw.depth, "; use 8, 16, or 32 for floats");
    }
    if (raw.is_signed || extension == ".hgt") {
        if (raw.depth != 0 && raw.depth != 16) {
            return fail("signed pixels have 16 bits; remove the \"depth\"");
        }
        return std::vector{signed16};
    }
    if (raw.depth != 0) {
        return std::vector{raw.depth == 8 ? unsigned8 : raw.depth == 16 ? unsigned16 : single};
    }
    if (extension == ".raw") {
        return std::vector{unsigned16, single, unsigned8};
    }
    return std::vector{extension == ".r8" ? unsigned8 : extension == ".r16" ? unsigned16 : single};
}

/// The width at which `count` pixels have the sides that were given, or else make a square. 0 if
/// there is none.
long long width_for(long long count, const RawLayout& raw) {
    long long width = raw.width;
    long long height = raw.height;
    if (width == 0 && height == 0) {
        width = std::llround(std::sqrt(static_cast<double>(count)));
        height = width;
    } else if (width == 0) {
        width = count / height;
    } else if (height == 0) {
        height = count / width;
    }
    return width * height == count ? width : 0;
}

/// A reading that was not spelled out must fit the values.
Result<> check_reading(const RawSamples& samples, std::size_t width, const RawLayout& raw) {
    const bool is_sized = raw.width != 0 || raw.height != 0;
    std::string doubt;
    if (raw.depth == 0) {
        doubt = doubt_depth(samples, raw.width != 0 && raw.height != 0);
    }
    if (doubt.empty() && !is_sized) {
        doubt = doubt_width(samples, width);
    }
    if (doubt.empty()) {
        return {};
    }
    const bool are_floats = samples.layout.type == SampleType::single;
    return fail("its size suggests ", width, " by ", samples.size() / width, " pixels of ",
                8 * samples.layout.sample_bytes(), are_floats ? "-bit floats" : " bits", ", but ",
                doubt, R"(; give its "width", and its "depth" in bits, as in )",
                R"({"file": ..., "width": 513, "depth": 16})");
}

Result<Raster> unpack_raw(const RawSamples& samples, long long width) {
    const long long height = static_cast<long long>(samples.size()) / width;
    Raster raster{static_cast<int>(width), static_cast<int>(height)};
    raster.may_have_voids = samples.layout.type == SampleType::signed16;
    raster.values.resize(samples.size());
    for (std::size_t i = 0; i < samples.size(); ++i) {
        const float value = samples[i];
        const bool is_void = raster.may_have_voids && value == -32768;
        raster.values[i] = is_void ? std::numeric_limits<float>::quiet_NaN() : value;
    }
    return raster;
}

}  // namespace

bool is_raw_extension(std::string_view extension) {
    constexpr std::array<std::string_view, 6> all{".raw", ".r8", ".r16", ".r32", ".f32", ".hgt"};
    return std::find(all.begin(), all.end(), extension) != all.end();
}

Result<Raster> decode_raw(std::string_view bytes, std::string_view extension,
                          const RawLayout& raw) {
    KARST_TRY(Image::check_size(raw.width != 0 ? raw.width : 1, raw.height != 0 ? raw.height : 1));
    KARST_ASSIGN(const std::vector<SampleType> types, possible_types(extension, raw));
    const bool is_srtm = extension == ".hgt";
    const bool is_sized = raw.width != 0 || raw.height != 0;
    for (const SampleType type : types) {
        const RawSamples samples{bytes, {.type = type, .big_endian = raw.big_endian || is_srtm}};
        const auto count = static_cast<long long>(samples.size());
        // Far from the equator, some tiles have every other column.
        const bool is_half_tile = is_srtm && !is_sized && count == 1801LL * 3601;
        const long long width = is_half_tile ? 1801 : width_for(count, raw);
        if (width == 0 || bytes.size() % samples.layout.sample_bytes() != 0) {
            continue;
        }
        KARST_TRY(Image::check_size(width, count / width));
        if (!is_srtm) {
            KARST_TRY(check_reading(samples, static_cast<std::size_t>(width), raw));
        }
        return unpack_raw(samples, width);
    }
    if (is_srtm && !is_sized) {
        return fail("its ", bytes.size(), " bytes are not a square of 16-bit heights, as an SRTM ",
                    "tile is; unpack or download it again, or give its \"width\"");
    }
    return fail("its ", bytes.size(), " bytes are not ",
                is_sized ? "whole rows of the size given" : "a square of pixels",
                R"(; give its right "width" and "height", and its "depth" in bits)");
}

}  // namespace karst::formats
