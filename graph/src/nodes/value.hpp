// What flows along a link.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "graph/src/tape/scalar_math.hpp"
#include "karst/graph/node_library.hpp"

namespace karst::graph {

using Vector = std::array<Scalar, 3>;

/// How many numbers a value of this type is; 0 for a type that is not a row of numbers.
[[nodiscard]] std::size_t part_count(PinType type);

/// Whether a pin of this type takes data that only the document or a parameter can give.
[[nodiscard]] constexpr bool is_asset(PinType type) {
    return type == PinType::curve || type == PinType::image || type == PinType::mesh ||
           type == PinType::table;
}

[[nodiscard]] inline bool can_be_parameter(PinType type) {
    return type == PinType::number || part_count(type) > 1 || is_asset(type);
}

/// The one rule of conversion: a number fills every part of a row of numbers, and vectors and
/// colours keep their leading parts. A number also names a material, and is a distance.
[[nodiscard]] bool converts(PinType from, PinType to);

/// Says what was wrong, and what to do.
[[nodiscard]] std::string describe_mismatch(PinType from, PinType to);

/// A row of scalars, or an object such as a surface. It is cheap to copy.
class Value {
public:
    Value(Scalar number) : number_(number) {}
    Value(const Vector& vector) : Value(PinType::vector, {vector.begin(), vector.end()}) {}
    Value(PinType type, std::vector<Scalar> parts);

    template <class Object>
    [[nodiscard]] static Value holding(PinType type, Object object) {
        Value value(Scalar(0));
        value.type_ = type;
        value.held_ = std::make_shared<const Object>(std::move(object));
        return value;
    }

    /// A number from the document, which keeps all its digits in case it is a seed.
    [[nodiscard]] static Value exactly(double number, Precision precision);

    /// What lies under the lowest provider of a channel. It converts to the zero of any type.
    [[nodiscard]] static Value nothing();

    [[nodiscard]] PinType type() const { return type_; }
    [[nodiscard]] bool is_pending() const { return number_.is_pending(); }
    [[nodiscard]] std::optional<double> exact() const { return exact_; }

    /// Of a number, every part is that number.
    [[nodiscard]] Scalar operator[](std::size_t part) const;
    [[nodiscard]] Scalar number() const { return (*this)[0]; }
    [[nodiscard]] Vector vector(std::size_t first = 0) const {
        return {(*this)[first], (*this)[first + 1], (*this)[first + 2]};
    }

    /// The caller has checked the type. Null while it is pending.
    template <class Object>
    [[nodiscard]] const Object* object() const {
        return static_cast<const Object*>(held_.get());
    }

    /// The types must convert.
    [[nodiscard]] Value as(PinType type) const;

private:
    PinType type_ = PinType::number;
    Scalar number_;  ///< Pending if any part is.
    std::optional<double> exact_;
    std::shared_ptr<const void> held_;
};

// clang-format off
inline Vector operator+(const Vector& a, const Vector& b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
inline Vector operator-(const Vector& a, const Vector& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
inline Vector operator*(const Vector& a, const Vector& b) { return {a[0] * b[0], a[1] * b[1], a[2] * b[2]}; }
inline Vector operator/(const Vector& a, const Vector& b) { return {a[0] / b[0], a[1] / b[1], a[2] / b[2]}; }
inline Vector all(Scalar x) { return {x, x, x}; }
inline Vector abs(const Vector& a) { return {abs(a[0]), abs(a[1]), abs(a[2])}; }
inline Scalar dot(const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
inline Scalar length(const Vector& a) { return length(a[0], a[1], a[2]); }
inline Vector normalize(const Vector& a) { return a / all(length(a)); }
// clang-format on

[[nodiscard]] inline bool are_same(const Vector& a, const Vector& b) {
    return are_same(a[0], b[0]) && are_same(a[1], b[1]) && are_same(a[2], b[2]);
}

[[nodiscard]] Vector cross(const Vector& a, const Vector& b);
[[nodiscard]] Value make_box(const Vector& min, const Vector& max);

/// To a box round the origin.
[[nodiscard]] Scalar box_distance(const Vector& point, const Vector& half_size);

// Rotations are quaternions: x, y, z, w.
[[nodiscard]] Value make_rotation(const Vector& degrees);
[[nodiscard]] Value combine_rotations(const Value& first, const Value& then);
[[nodiscard]] Vector rotate(const Value& rotation, const Vector& vector);

}  // namespace karst::graph
