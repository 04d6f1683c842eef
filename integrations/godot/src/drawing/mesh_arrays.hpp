// A mesh of any size for an ArrayMesh, which the terrain's shaders can draw.
#pragma once

#include "integrations/godot/src/binding/variant.hpp"
#include "karst/core/mesh.hpp"

namespace karst::godot {

/// An Array with a Dictionary for each surface: its "look", and its "arrays". Those hold what
/// surface_data.hpp lists, but for the graph's attributes. `offset` is added to the positions.
[[nodiscard]] Variant mesh_arrays(const Mesh& mesh, const Vec3& offset);

}  // namespace karst::godot
