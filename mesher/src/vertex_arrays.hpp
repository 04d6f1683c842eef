// Doing the same to each array of a smooth mesh's vertices.
#pragma once

#include <span>

#include "mesher/src/mesh_check.hpp"

namespace karst::mesher {

/// A mesh without triangles, whose vertex i is `mesh`'s vertex `sources[i]`.
[[nodiscard]] inline Mesh select_vertices(const Mesh& mesh,
                                          std::span<const std::uint32_t> sources) {
    const auto select = [&](const auto& from, auto& to) {
        to.resize(from.empty() ? 0 : sources.size());
        for (std::size_t i = 0; i < to.size(); ++i) {
            to[i] = from[sources[i]];
        }
    };
    Mesh result;
    select(mesh.positions, result.positions);
    select(mesh.normals, result.normals);
    select(mesh.materials, result.materials);
    select(mesh.colors, result.colors);
    const std::size_t count = attribute_count(mesh);
    result.attributes.resize(count * sources.size());
    for (std::size_t i = 0; i < result.attributes.size(); ++i) {
        result.attributes[i] = mesh.attributes[sources[i / count] * count + i % count];
    }
    return result;
}

}  // namespace karst::mesher
