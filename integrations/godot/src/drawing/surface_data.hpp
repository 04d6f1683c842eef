// From a packed mesh to a surface in Godot's compressed vertex format.
//
// | In a shader      | Smooth ground                             | Blocks                        |
// | COLOR            | Paint, in sRGB                            | The same, times the occlusion |
// | UV               |                                           | Texture coordinates           |
// | CUSTOM0          | Four materials, over 255                  | The texture's number, in x, y |
// | CUSTOM1          | The weights of the last three, and then the first's                       |
// | CUSTOM2, CUSTOM3 | The graph's first eight attributes                                        |
//
// A chunk leaves out what it does not need. Some renderers then give a w of 0 and some of 1, which
// is why a shader works out the first material's weight from the other three.
#pragma once

#include "integrations/godot/src/binding/variant.hpp"
#include "karst/mesher/packed_mesh.hpp"

namespace karst::godot {

/// A Dictionary for RenderingServer.mesh_add_surface(). `corner` is added to the positions.
[[nodiscard]] Variant surface_data(const PackedMesh& mesh, const PackedPart& part,
                                   const Vec3d& corner);

}  // namespace karst::godot
