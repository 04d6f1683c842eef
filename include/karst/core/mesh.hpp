// Indexed triangles.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "karst/core/coordinates.hpp"
#include "karst/core/materials.hpp"

namespace karst {

/// Vertices are final: the same mesh serves drawing, physics and export.
struct Mesh {
    std::vector<Vec3> positions;           ///< In voxels, from the origin of the chunk.
    std::vector<Vec3> normals;             ///< One a vertex, of length 1, pointing into the air.
    std::vector<MaterialBlend> materials;  ///< One a vertex, or none if all is material 0.
    std::vector<std::uint32_t> indices;    ///< Three a triangle, anticlockwise seen from the air.

    [[nodiscard]] bool empty() const { return indices.empty(); }
    [[nodiscard]] std::size_t triangle_count() const { return indices.size() / 3; }
};

}  // namespace karst
