// Godot's values and resources as what a graph's pins and parameters take.
#pragma once

#include "integrations/godot/src/binding/variant.hpp"
#include "karst/graph/graph.hpp"

namespace karst::godot {

/// Null for a null Curve.
[[nodiscard]] std::shared_ptr<const Curve> read_curve(const Variant& curve);

/// From an Image of FORMAT_RF.
[[nodiscard]] std::shared_ptr<const Image> read_image(const Variant& image);

/// From a Vector2, a Vector3, a Color, a Curve, such an Image, or a KarstNativeShape.
[[nodiscard]] Argument read_argument(const Variant& value);

/// A float, a Vector2, a Vector3 or a Color. It is null for a parameter of any other type.
[[nodiscard]] Variant default_value_of(const Parameter& parameter);

}  // namespace karst::godot
