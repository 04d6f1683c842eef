// Materials that a pixel shader can blend.
#pragma once

#include "karst/core/mesh.hpp"
#include "karst/core/result.hpp"

namespace karst {

/// The same surface, with the same four material indices at the three corners of each triangle. So
/// a shader may pass the indices on flat, and interpolate the weights. A slot of weight 0 may then
/// hold any material. A mesh without materials is returned as it is. Thread-safe.
///
/// Every vertex keeps its weights, and each material's weight is continuous across every edge, also
/// between chunks. Vertices are doubled where the indices change, and a triangle whose corners have
/// more than four materials is cut into smaller ones. So call it after simplify_mesh().
[[nodiscard]] Result<Mesh> with_triangle_materials(Mesh mesh);

}  // namespace karst
