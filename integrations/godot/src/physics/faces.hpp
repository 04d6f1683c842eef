// Triangles as Godot's physics and navigation take them: three corners each, clockwise.
#pragma once

#include "integrations/godot/src/binding/variant.hpp"
#include "karst/mesher/block_library.hpp"
#include "karst/world/snapshot.hpp"

namespace karst::godot {

using Face = std::array<Vec3, 3>;

void append_faces(const Mesh& mesh, const Vec3& offset, std::vector<Face>& faces);

/// A PackedVector3Array.
[[nodiscard]] Variant packed_faces(std::span<const Face> faces);

/// The ground of the chunks that meet a box, in full detail, whether it is loaded or not. `blocks`
/// is null for smooth ground. The box must lie in the world.
[[nodiscard]] std::vector<Face> faces_in(const Snapshot& world, const Box& box,
                                         const BlockLibrary::Pointer& blocks, float simplify);

}  // namespace karst::godot
