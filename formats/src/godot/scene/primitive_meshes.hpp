// Godot's simple meshes, such as BoxMesh.
#pragma once

#include "formats/src/godot/scene/conversion.hpp"
#include "karst/core/mesh.hpp"

namespace karst::formats::godot {

/// The same shape, but not the same triangles. Nothing if the resource is of another type.
[[nodiscard]] std::optional<Mesh> primitive_mesh(Object& resource);

}  // namespace karst::formats::godot
