#include "formats/src/godot/table_resources.hpp"

#include <algorithm>

#include "formats/src/images/packed_pixels.hpp"
#include "karst/formats/image_files.hpp"

namespace karst::formats::godot {
namespace {

struct NamedLayout {
    std::string_view name;
    PixelLayout layout;
};

constexpr std::array<NamedLayout, 18> pixel_formats{{
    {"Lum8", {SampleType::unsigned8, 1}},
    {"LumAlpha8", {SampleType::unsigned8, 2}},
    {"Red8", {SampleType::unsigned8, 1}},
    {"RedGreen", {SampleType::unsigned8, 2}},
    {"RGB8", {SampleType::unsigned8, 3}},
    {"RGBA8", {SampleType::unsigned8, 4}},
    {"R16", {SampleType::unsigned16, 1}},
    {"RG16", {SampleType::unsigned16, 2}},
    {"RGB16", {SampleType::unsigned16, 3}},
    {"RGBA16", {SampleType::unsigned16, 4}},
    {"RHalf", {SampleType::half, 1}},
    {"RGHalf", {SampleType::half, 2}},
    {"RGBHalf", {SampleType::half, 3}},
    {"RGBAHalf", {SampleType::half, 4}},
    {"RFloat", {SampleType::single, 1}},
    {"RGFloat", {SampleType::single, 2}},
    {"RGBFloat", {SampleType::single, 3}},
    {"RGBAFloat", {SampleType::single, 4}},
}};

/// NaN for what is not a float, which Curve::create() then refuses.
float number_at(const Value& list, std::size_t index) {
    const bool fits = index < list.items.size() && list.items[index].is(Value::Kind::number) &&
                      std::abs(list.items[index].number) <= 3e38;
    return fits ? static_cast<float>(list.items[index].number)
                : std::numeric_limits<float>::quiet_NaN();
}

}  // namespace

Result<Curve> read_curve(const Resource& resource) {
    // A point is its position, its two slopes, and two editing modes that the slopes already obey.
    constexpr std::size_t point_length = 5;
    const Value& data = resource["_data"];
    std::vector<CurvePoint> points;
    for (std::size_t i = 0; i < data.items.size(); i += point_length) {
        points.push_back({number_at(data.items[i], 0), number_at(data.items[i], 1),
                          number_at(data, i + 1), number_at(data, i + 2)});
    }
    const Value& limits = resource["_limits"];
    const Interval domain = limits.items.size() == 4
                                ? Interval{number_at(limits, 2), number_at(limits, 3)}
                                : Interval{0, 1};
    int resolution = Curve::default_resolution;
    Properties properties(resource.properties());
    properties.read("bake_resolution", resolution);
    KARST_TRY(properties.result());
    if (resolution == 1 && !points.empty()) {
        return Curve::create({points.back()}, domain, 2);  // Godot bakes the last point alone.
    }
    return Curve::create(std::move(points), domain, resolution);
}

Result<Image> read_image(const FileSource& files, const Resource& resource,
                         std::vector<std::string>& warnings) {
    if (resource.section == nullptr) {
        return load_heightmap(files, resource.path, {}, warnings);
    }
    if (resource.type != "Image") {
        return fail("type mismatch: it is a ", quote(resource.type), "; assign an Image");
    }
    const Value& data = resource["data"];
    const std::string& format = data["format"].text;
    const auto* const known = std::find_if(pixel_formats.begin(), pixel_formats.end(),
                                           [&](const NamedLayout& f) { return f.name == format; });
    if (known == pixel_formats.end()) {
        return fail("the image's format is ", quote(format),
                    "; convert it to an uncompressed one such as RFloat or Lum8");
    }
    int width = 0;
    int height = 0;
    Properties properties(data);
    properties.read("width", width);
    properties.read("height", height);
    KARST_TRY(properties.result());
    return unpack_pixels(data["data"].text, width, height, known->layout);
}

}  // namespace karst::formats::godot
