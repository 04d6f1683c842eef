// The built-in generators, from their resources.
#pragma once

#include "integrations/godot/src/binding/variant.hpp"
#include "karst/graph/graph.hpp"

namespace karst::godot {

/// `kind` is "flat", "waves", "image", "noise_2d" or "noise". It reads the resource's properties.
/// With `is_blocky` it makes blocks, whatever the resource's channel.
[[nodiscard]] Graph builtin_graph(const std::string& kind, const Variant& generator,
                                  bool is_blocky);

}  // namespace karst::godot
