#include "integrations/godot/src/worlds/graph_arguments.hpp"

#include <algorithm>

#include "integrations/godot/src/voxels/shapes.hpp"

namespace karst::godot {
namespace {

template <class Vector>
std::vector<double> numbers_of(const Vector& vector) {
    return {&vector.x, &vector.x + Vector::length()};
}

/// The first four numbers of a row. A single number stands for all, and a missing alpha is 1.
glm::vec4 row_of(const Argument& argument) {
    if (const auto* const number = std::get_if<double>(&argument.value)) {
        return glm::vec4(static_cast<float>(*number));
    }
    if (const auto* const vector = std::get_if<Vec3d>(&argument.value)) {
        return {*vector, 1};
    }
    glm::vec4 row(0, 0, 0, 1);
    const auto* const list = std::get_if<std::vector<double>>(&argument.value);
    for (int i = 0; list != nullptr && i < std::min<std::ptrdiff_t>(std::ssize(*list), 4); ++i) {
        row[i] = static_cast<float>((*list)[i]);
    }
    return row;
}

}  // namespace

std::shared_ptr<const Curve> read_curve(const Variant& curve) {
    if (curve.is_null()) {
        return nullptr;
    }
    std::vector<CurvePoint> points;
    for (int index = 0; index < curve.field<int>("point_count"); ++index) {
        const auto slope = [&](const Name& side) {
            return static_cast<float>(curve.call(side, index).as<double>());
        };
        const auto position = curve.call("get_point_position"_name, index).as<glm::vec2>();
        points.push_back({position.x, position.y, slope("get_point_left_tangent"_name),
                          slope("get_point_right_tangent"_name)});
    }
    const Interval domain{curve.optional_field<float>("min_domain").value_or(0),
                          curve.optional_field<float>("max_domain").value_or(1)};
    const int resolution = std::max(curve.field<int>("bake_resolution"), 2);
    return std::make_shared<const Curve>(
        value_of(Curve::create(std::move(points), domain, resolution)));
}

std::shared_ptr<const Image> read_image(const Variant& image) {
    const Variant pixels = image.call("get_data"_name).call("to_float32_array"_name);
    const std::span<const float> heights = pixels.elements<float>();
    const auto side = [&](const Name& getter) {
        return in_range<int>(image.call(getter).as<std::int64_t>(), "the image's size");
    };
    return std::make_shared<const Image>(value_of(Image::create(
        side("get_width"_name), side("get_height"_name), {heights.begin(), heights.end()})));
}

Argument read_argument(const Variant& value) {
    switch (value.type()) {
        case Type::vector2:
            return numbers_of(value.as<glm::vec2>());
        case Type::vector3:
            return Vec3d(value.as<Vec3>());
        case Type::color:
            return numbers_of(value.as<Rgba>().channels);
        default:
            break;
    }
    if (value.call("is_class"_name, "Curve").as<bool>()) {
        return read_curve(value);
    }
    if (value.call("is_class"_name, "Image").as<bool>()) {
        return read_image(value);
    }
    return ScriptClass<BakedShape>::in(value).shape;
}

Variant default_value_of(const Parameter& parameter) {
    const glm::vec4 row = row_of(parameter.argument);
    switch (parameter.type) {
        case PinType::number:
            return parameter.value;
        case PinType::vector2:
        case PinType::range:
            return glm::vec2(row);
        case PinType::vector:
            return Vec3(row);
        case PinType::color:
            return Rgba{row};
        default:
            return {};
    }
}

}  // namespace karst::godot
