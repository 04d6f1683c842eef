// What the functions that take a finished mesh demand of it.
#pragma once

#include "karst/core/mesh.hpp"
#include "karst/core/result.hpp"
#include "karst/mesher/smooth_mesher.hpp"

namespace karst::mesher {

/// That its arrays fit each other, and that every index names a vertex.
[[nodiscard]] Result<> check_arrays(const Mesh& mesh);

[[nodiscard]] Result<> check_not_blocky(const Mesh& mesh);

/// Both of those, and that it lies in the chunk.
[[nodiscard]] Result<> check_smooth_mesh(const Mesh& mesh, const SmoothChunk& chunk);

/// How many attributes a vertex has.
[[nodiscard]] inline std::size_t attribute_count(const Mesh& mesh) {
    return mesh.positions.empty() ? 0 : mesh.attributes.size() / mesh.positions.size();
}

}  // namespace karst::mesher
