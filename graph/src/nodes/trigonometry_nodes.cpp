// Angles, in radians and in degrees.
#include <numbers>

#include "graph/src/nodes/node_context.hpp"

namespace karst::graph {
namespace {

constexpr float pi = std::numbers::pi_v<float>;

struct AngleFunction {
    std::string_view name;
    std::string_view name_in_degrees;
    std::string_view description;
    Scalar (*formula)(Scalar);
    bool gives_angle;
};

Scalar cosine_from_sine(Scalar x) {
    return sqrt((1 - x) * (1 + x));
}

constexpr std::array<AngleFunction, 6> angle_functions{{
    {"Sin", "SinDegrees", "The sine of `x` radians.", sin, false},
    {"Cos", "CosDegrees", "The cosine of `x` radians.", cos, false},
    {"Tan", "TanDegrees", "The tangent of `x` radians.", [](Scalar x) { return sin(x) / cos(x); },
     false},
    {"Asin", "AsinDegrees", "The angle in radians whose sine is `x`, limited to -1 to 1.",
     [](Scalar x) { return atan2(x, cosine_from_sine(x)); }, true},
    {"Acos", "AcosDegrees", "The angle in radians whose cosine is `x`, limited to -1 to 1.",
     [](Scalar x) { return atan2(cosine_from_sine(x), x); }, true},
    {"Atan", "AtanDegrees", "The angle in radians whose tangent is `x`.",
     [](Scalar x) { return atan2(x, 1); }, true},
}};

Scalar to_degrees(Scalar radians) {
    return radians * (180 / pi);
}

Scalar to_radians(Scalar degrees) {
    return degrees * (pi / 180);
}

}  // namespace

void add_trigonometry_nodes(NodeRegistry& registry) {
    registry.start_group("Trigonometry");
    for (const AngleFunction& function : angle_functions) {
        registry.add_formula(function.name, function.description, function.formula);
        registry.add_formula(function.name_in_degrees, "The same in degrees.",
                             [&function](Scalar x) {
                                 return function.gives_angle ? to_degrees(function.formula(x))
                                                             : function.formula(to_radians(x));
                             });
    }
    const std::vector<PinInfo> y_x{number("y"), number("x", 1)};
    registry.add("Atan2", "The angle in radians from the x axis to the point `x`, `y`.", y_x,
                 [](NodeContext& n) -> Value { return atan2(n("y"), n("x")); });
    registry.add("Atan2Degrees", "The same in degrees.", y_x,
                 [](NodeContext& n) -> Value { return to_degrees(atan2(n("y"), n("x"))); });
    registry.add("GetPi", "Half a turn, in radians.", {},
                 [](NodeContext& /*n*/) -> Value { return Scalar(pi); });
    registry.add_formula("RadiansToDegrees", "`x` times 180 / pi.", to_degrees);
    registry.add_formula("DegreesToRadians", "`x` times pi / 180.", to_radians);
}

}  // namespace karst::graph
