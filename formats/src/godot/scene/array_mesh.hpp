// The surfaces of an ArrayMesh, as Godot 4 stores them for the GPU.
#pragma once

#include "formats/src/godot/text_format.hpp"
#include "karst/core/mesh.hpp"

namespace karst::formats::godot {

/// Appends the triangles of one entry of "_surfaces", with their u and v.
[[nodiscard]] Result<> append_surface(const Value& surface, Mesh& mesh);

}  // namespace karst::formats::godot
