// Godot's Mesh resources.
#pragma once

#include "formats/src/godot/scene/conversion.hpp"
#include "karst/core/mesh.hpp"

namespace karst::formats::godot {

/// The triangles of an OBJ or glTF file, an ArrayMesh, or one of the simple primitive meshes. Their
/// u and v are in `block_vertices`. Nothing if they cannot be had, which is noted under `owner`.
[[nodiscard]] std::optional<Mesh> read_mesh(Conversion& conversion, Object& resource,
                                            const std::string& owner);

/// The material that a mesh resource brings along, or null.
[[nodiscard]] Object* material_of_mesh(Conversion& conversion, Object& resource);

/// As the text of an OBJ file, with its colours and its u and v if it has them.
[[nodiscard]] std::string to_obj(const Mesh& mesh);

}  // namespace karst::formats::godot
