#include "formats/src/images/geotiff.hpp"

#include <cstdint>
#include <span>

#include "core/src/text.hpp"

namespace karst::formats {
namespace {

constexpr std::uint32_t pixel_scale_tag = 33550;
constexpr std::uint32_t tie_points_tag = 33922;
constexpr std::uint32_t transformation_tag = 34264;
constexpr std::uint32_t geo_keys_tag = 34735;
constexpr std::uint32_t gdal_metadata_tag = 42112;
constexpr std::uint32_t gdal_no_data_tag = 42113;

constexpr double foot = 0.3048;
constexpr double survey_foot = 1200.0 / 3937;

/// Empty if the tag is absent or of another type. How libtiff hands a tag over depends on whether
/// it, or any other part of the program, has been told of that tag.
template <class T>
std::span<const T> tag_values(TIFF* tiff, std::uint32_t tag, TIFFDataType type) {
    const TIFFField* const field = TIFFFindField(tiff, tag, TIFF_ANY);
    if (field == nullptr || TIFFFieldDataType(field) != type) {
        return {};
    }
    const T* values = nullptr;
    std::uint32_t count = 0;
    if (TIFFFieldPassCount(field) == 0) {
        if (type == TIFF_ASCII && TIFFGetField(tiff, tag, &values) != 0 && values != nullptr) {
            count = static_cast<std::uint32_t>(
                std::string_view(reinterpret_cast<const char*>(values)).size());
        }
    } else if (TIFFFieldReadCount(field) == TIFF_VARIABLE2) {
        TIFFGetField(tiff, tag, &count, &values);
    } else {
        std::uint16_t short_count = 0;
        TIFFGetField(tiff, tag, &short_count, &values);
        count = short_count;
    }
    return {values, values != nullptr ? count : 0};
}

std::string_view tag_text(TIFF* tiff, std::uint32_t tag) {
    const std::span<const char> letters = tag_values<char>(tiff, tag, TIFF_ASCII);
    const std::string_view text(letters.data(), letters.size());
    return trim(text.substr(0, text.find('\0')));
}

/// The text of the first band's item, such as <Item name="SCALE" sample="0"
/// role="scale">0.1</Item>.
std::string_view gdal_item(std::string_view metadata, std::string_view role) {
    const std::string wanted = concat("role=\"", role, '"');
    for (std::size_t at = metadata.find("<Item"); at != std::string_view::npos;
         at = metadata.find("<Item")) {
        metadata.remove_prefix(at + 1);
        const std::string_view attributes = metadata.substr(0, metadata.find('>'));
        metadata.remove_prefix(std::min(attributes.size() + 1, metadata.size()));
        if (attributes.find(wanted) != std::string_view::npos &&
            attributes.find("sample=\"0\"") != std::string_view::npos) {
            return trim(metadata.substr(0, metadata.find('<')));
        }
    }
    return {};
}

/// The directory has four numbers a key: its id, where its value is, their count, and the value.
double metres_per_unit(std::span<const std::uint16_t> keys, std::string_view gdal_unit) {
    constexpr std::uint16_t vertical_system_key = 4096;
    constexpr std::uint16_t vertical_units_key = 4099;
    std::uint16_t system = 0;
    std::uint16_t units = 0;
    for (std::size_t i = 4; i + 3 < keys.size(); i += 4) {
        if (keys[i] == vertical_system_key && keys[i + 1] == 0) {
            system = keys[i + 3];
        } else if (keys[i] == vertical_units_key && keys[i + 1] == 0) {
            units = keys[i + 3];
        }
    }
    // The numbers are EPSG's codes. The systems are NAVD88 and NGVD29 in feet.
    const std::string name = lower_case(gdal_unit);
    if (units == 9003 || system == 6360 || system == 5702 || name == "us survey foot" ||
        name == "us-ft" || name == "ftus") {
        return survey_foot;
    }
    if (units == 9002 || system == 8228 || name == "ft" || name == "foot" || name == "feet") {
        return foot;
    }
    return name == "cm" ? 0.01 : name == "mm" ? 0.001 : name == "km" ? 1000 : 1;
}

}  // namespace

GeoTags read_geo_tags(TIFF* tiff) {
    const auto keys = tag_values<std::uint16_t>(tiff, geo_keys_tag, TIFF_SHORT);
    const auto pixel_scale = tag_values<double>(tiff, pixel_scale_tag, TIFF_DOUBLE);
    const auto matrix = tag_values<double>(tiff, transformation_tag, TIFF_DOUBLE);
    const std::string_view metadata = tag_text(tiff, gdal_metadata_tag);
    const std::optional<double> scale = parse_number(gdal_item(metadata, "scale"));
    const double unit = metres_per_unit(keys, gdal_item(metadata, "unittype"));

    GeoTags tags;
    tags.no_data = parse_number(tag_text(tiff, gdal_no_data_tag));
    tags.is_map = !keys.empty() || !pixel_scale.empty() || !matrix.empty() || tags.no_data ||
                  scale || !tag_values<double>(tiff, tie_points_tag, TIFF_DOUBLE).empty();
    tags.is_south_up =
        pixel_scale.size() >= 2 ? pixel_scale[1] < 0 : matrix.size() == 16 && matrix[5] > 0;
    tags.scale = scale.value_or(1) * unit;
    tags.offset = parse_number(gdal_item(metadata, "offset")).value_or(0) * unit;
    return tags;
}

}  // namespace karst::formats
