// A collision chunk in pieces, each small enough for Godot to build within a part of a frame.
#pragma once

#include "integrations/godot/src/binding/variant.hpp"
#include "karst/terrain/chunk_mesh.hpp"

namespace karst::godot {

/// Each is what PhysicsServer3D.shape_set_data() takes for a concave shape.
using Pieces = std::vector<Variant>;

/// For CollisionSettings::cook.
[[nodiscard]] std::shared_ptr<Pieces> cook_for_physics(const ChunkMesh& chunk);

}  // namespace karst::godot
