// Foliage that is set up in the inspector, as nodes of the world's graph.
#pragma once

#include "integrations/godot/src/binding/variant.hpp"
#include "karst/graph/graph.hpp"

namespace karst::godot {

/// Adds a layer for each KarstFoliage in the list that the graph has no RenderMesh node for.
/// Returns a warning for each that it cannot add.
[[nodiscard]] std::vector<std::string> scatter_foliage(Graph& graph, const Variant& foliage,
                                                       bool is_planet);

}  // namespace karst::godot
