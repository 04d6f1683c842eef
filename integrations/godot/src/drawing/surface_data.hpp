// From a packed mesh to a surface in Godot's compressed vertex format.
//
// | In a shader | Smooth ground                  | Blocks                        |
// | COLOR       | Paint, in sRGB                 | The same, times the occlusion |
// | UV          | Four materials, a byte each    | Texture coordinates           |
// | UV2         | Their weights, a byte each     |                               |
// | CUSTOM0     |                                | The texture's number          |
// | CUSTOM1-3   | The graph's first twelve attributes                            |
//
// Materials are in UV because the Compatibility renderer reads only one byte of a custom attribute
// of four. A chunk leaves out what it does not need, which a shader then sees as 0, or white.
#pragma once

#include "integrations/godot/src/binding/variant.hpp"
#include "karst/mesher/packed_mesh.hpp"

namespace karst::godot {

/// A block's COLOR.
[[nodiscard]] Color occluded(Color tint, std::uint8_t light);

/// A Dictionary for RenderingServer.mesh_add_surface(). `corner` is added to the positions.
[[nodiscard]] Variant surface_data(const PackedMesh& mesh, const PackedPart& part,
                                   const Vec3d& corner);

}  // namespace karst::godot
