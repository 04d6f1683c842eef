// Fewer triangles for the same ground.
#pragma once

#include "karst/core/mesh.hpp"
#include "karst/core/result.hpp"
#include "karst/mesher/smooth_mesher.hpp"

namespace karst {

/// The most that simplify_mesh() accepts, in cells.
inline constexpr float max_simplify_error = 4;

/// A chunk's smooth mesh, without the vertices that it can spare. The two surfaces stay within
/// `error` cells of each other; docs/meshes.md says how that is checked. An error of 0 changes
/// nothing. Thread-safe, and the same on every machine.
///
/// The vertices that stay are not changed, and all on the chunk's border stay, so it meets its
/// neighbours as before. No hole opens or closes, and no triangle folds over or loses its area,
/// even when packed. Where a vertex is gone, each material's weight and each channel of the colour
/// is within 16/255 of what it had.
[[nodiscard]] Result<Mesh> simplify_mesh(const Mesh& mesh, const SmoothChunk& chunk, float error);

}  // namespace karst
