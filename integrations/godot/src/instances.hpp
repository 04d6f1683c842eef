// A tree or a rock, as Godot sees it.
#pragma once

#include "integrations/godot/src/binding/variant.hpp"
#include "karst/scatter/instance.hpp"

namespace karst::godot {

/// From the instance's own space to the terrain's.
[[nodiscard]] Transform transform_of(const Instance& instance);

/// A Dictionary of "id", "layer", "transform", "data", and "home" as three doubles.
[[nodiscard]] Variant describe_instance(const Instance& instance);

}  // namespace karst::godot
