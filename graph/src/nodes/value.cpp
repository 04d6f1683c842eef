#include "graph/src/nodes/value.hpp"

#include <algorithm>
#include <functional>
#include <numbers>

#include "core/src/text.hpp"
#include "graph/src/nodes/surface.hpp"

namespace karst::graph {
namespace {

bool is_vector_or_color(PinType type) {
    return type == PinType::vector2 || type == PinType::vector || type == PinType::color;
}

}  // namespace

std::size_t part_count(PinType type) {
    switch (type) {
        case PinType::number:
        case PinType::constant:
        case PinType::integer:
            return 1;
        case PinType::vector2:
        case PinType::range:
            return 2;
        case PinType::vector:
            return 3;
        case PinType::color:
        case PinType::rotation:
            return 4;
        case PinType::box:
            return 6;
        case PinType::transform:
            return 10;
        default:
            return 0;
    }
}

bool converts(PinType from, PinType to) {
    if (from == to || from == PinType::any || to == PinType::any) {
        return true;
    }
    if (from == PinType::number) {
        return part_count(to) == 1 || is_vector_or_color(to) || to == PinType::range ||
               to == PinType::material || to == PinType::surface;
    }
    return is_vector_or_color(from) &&
           (is_vector_or_color(to) || (from == PinType::vector2 && to == PinType::range));
}

std::string describe_mismatch(PinType from, PinType to) {
    const char* const remedy = part_count(to) != 1        ? "give it the right type"
                               : is_vector_or_color(from) ? "take one part of it with BreakVector"
                               : from == PinType::surface
                                   ? "take its distance with GetSurfaceDistance"
                                   : "give it the right type";
    return concat("type mismatch: it takes ", to_string(to), " but is given ", to_string(from),
                  "; ", remedy);
}

Value::Value(PinType type, std::vector<Scalar> parts) : number_(parts[0]) {
    if (std::any_of(parts.begin(), parts.end(), std::mem_fn(&Scalar::is_pending))) {
        number_ = Scalar::pending();
    } else if (parts.size() > 1) {
        type_ = type;
        held_ = std::make_shared<const std::vector<Scalar>>(std::move(parts));
    }
}

Value Value::exactly(double number, Precision precision) {
    Value value(literal(number, precision));
    value.exact_ = number;
    return value;
}

Value Value::nothing() {
    Value value(Scalar(0));
    value.type_ = PinType::any;
    return value;
}

Scalar Value::operator[](std::size_t part) const {
    return part_count(type_) > 1 ? object<std::vector<Scalar>>()->at(part) : number_;
}

Value Value::as(PinType type) const {
    const bool stays_a_number = type_ == PinType::number && part_count(type) == 1;
    if (type == type_ || type == PinType::any || is_pending() || stays_a_number) {
        return *this;
    }
    const bool is_nothing = type_ == PinType::any;
    if (type == PinType::surface) {
        return is_nothing ? Surface{}.value() : Surface{number_}.value();
    }
    if (type == PinType::material) {
        return Value::holding(type, only_material(number_));
    }
    std::vector<Scalar> parts(std::max<std::size_t>(part_count(type), 1));
    for (std::size_t i = 0; i < parts.size() && !is_nothing; ++i) {
        const bool is_alpha = type == PinType::color && i == 3;
        parts[i] = is_alpha                                            ? 1
                   : type_ == PinType::number || i < part_count(type_) ? (*this)[i]
                                                                       : 0;
    }
    return {type, std::move(parts)};
}

Vector cross(const Vector& a, const Vector& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Value make_box(const Vector& min, const Vector& max) {
    return {PinType::box, {min[0], min[1], min[2], max[0], max[1], max[2]}};
}

Scalar box_distance(const Vector& point, const Vector& half_size) {
    const auto [x, y, z] = abs(point) - half_size;
    return min(max(max(x, z), y), 0) + length(max(x, 0), max(y, 0), max(z, 0));
}

Value make_rotation(const Vector& degrees) {
    const Vector half = degrees * all(std::numbers::pi_v<float> / 360);
    const Value about_x(PinType::rotation, {sin(half[0]), 0, 0, cos(half[0])});
    const Value about_y(PinType::rotation, {0, sin(half[1]), 0, cos(half[1])});
    const Value about_z(PinType::rotation, {0, 0, sin(half[2]), cos(half[2])});
    return combine_rotations(combine_rotations(about_x, about_y), about_z);
}

Value combine_rotations(const Value& first, const Value& then) {
    const Vector axis = then.vector() * all(first[3]) + first.vector() * all(then[3]) +
                        cross(then.vector(), first.vector());
    return {PinType::rotation,
            {axis[0], axis[1], axis[2], first[3] * then[3] - dot(first.vector(), then.vector())}};
}

Vector rotate(const Value& rotation, const Vector& vector) {
    const Vector twice = cross(rotation.vector(), vector) * all(2);
    return vector + twice * all(rotation[3]) + cross(rotation.vector(), twice);
}

}  // namespace karst::graph
