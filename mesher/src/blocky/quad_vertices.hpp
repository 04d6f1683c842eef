// The four vertices of each quad.
#pragma once

#include "mesher/src/blocky/cube_faces.hpp"

namespace karst::mesher {

/// Corners are numbered u + 2v.
[[nodiscard]] constexpr std::uint8_t light_at(Occlusion occlusion, int corner) {
    return static_cast<std::uint8_t>(255 - 85 * (occlusion >> 2 * corner & 3));
}

/// Appends positions, normals and block_vertices.
void append_vertices(std::span<const Quad> quads, const BlockTable& table, SimdLevel simd,
                     Mesh& mesh);

}  // namespace karst::mesher
