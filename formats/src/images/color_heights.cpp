#include "formats/src/images/color_heights.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>

#include "core/src/fail.hpp"

namespace karst::formats {
namespace {

/// Red, green and blue as the digits of one number.
int number_in(const Color& color) {
    return color.red << 16 | color.green << 8 | color.blue;
}

float height_in(const Color& color, HeightEncoding encoding) {
    if (encoding == HeightEncoding::red) {
        return static_cast<float>(color.red) / 255;
    }
    if (color.alpha == 0) {
        return std::numeric_limits<float>::quiet_NaN();
    }
    return static_cast<float>(encoding == HeightEncoding::terrain_rgb
                                  ? (number_in(color) - 100'000) / 10.0
                                  : number_in(color) / 256.0 - 32768);
}

/// The Earth's heights leave red at most 2 in Terrain-RGB, and from 85 to 162 in Terrarium. An
/// ordinary picture may keep to the latter range too. But in Terrarium a step in red is a carry:
/// green jumps back at the same place, so that the whole number changes little.
HeightEncoding likely_encoding(const Raster& raster) {
    int least_red = 255;
    int most_red = 0;
    bool is_grey = true;
    std::size_t steps = 0;
    std::size_t carries = 0;
    const auto width = static_cast<std::size_t>(raster.width);
    for (std::size_t i = 0; i < raster.colors.size(); ++i) {
        const Color& color = raster.colors[i];
        if (color.alpha == 0) {
            continue;
        }
        least_red = std::min<int>(least_red, color.red);
        most_red = std::max<int>(most_red, color.red);
        is_grey = is_grey && color.red == color.green && color.red == color.blue;
        const Color& left = raster.colors[i % width > 0 ? i - 1 : i];
        const Color& above = raster.colors[i >= width ? i - width : i];
        for (const Color& other : {left, above}) {
            if (other.alpha != 0 && std::abs(other.red - color.red) == 1) {
                ++steps;
                carries += std::abs(number_in(other) - number_in(color)) < 224 * 256 ? 1 : 0;
            }
        }
    }
    if (is_grey) {
        return HeightEncoding::red;
    }
    if (most_red <= 2) {
        return HeightEncoding::terrain_rgb;
    }
    const bool carries_over = least_red == most_red || 3 * carries > steps;
    return least_red >= 85 && most_red <= 162 && carries_over ? HeightEncoding::terrarium
                                                              : HeightEncoding::red;
}

}  // namespace

Result<> turn_colors_into_heights(Raster& raster, std::optional<HeightEncoding> encoding) {
    const HeightEncoding used = encoding.value_or(HeightEncoding::red);
    if (raster.colors.empty()) {
        if (used != HeightEncoding::red) {
            return fail(
                "Terrain-RGB and Terrarium need 8-bit colours, which it does not have; remove the "
                "\"encoding\"");
        }
        return {};
    }
    if (const HeightEncoding likely = encoding ? HeightEncoding::red : likely_encoding(raster);
        likely != HeightEncoding::red) {
        const bool is_terrarium = likely == HeightEncoding::terrarium;
        raster.warnings.push_back(concat(
            "it looks like ", is_terrarium ? "Terrarium" : "Terrain-RGB",
            ", whose heights take all of RGB, but only red is read; in a Karst graph, name it as ",
            R"({"file": ..., "encoding": ")", is_terrarium ? "terrarium" : "terrain-rgb",
            R"("}, or with "red" to keep this reading)"));
    }
    raster.values.reserve(raster.colors.size());
    for (const Color& color : raster.colors) {
        raster.values.push_back(height_in(color, used));
    }
    raster.colors = std::vector<Color>();
    raster.may_have_voids = true;
    return {};
}

}  // namespace karst::formats
