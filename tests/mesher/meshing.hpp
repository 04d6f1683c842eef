// Meshing a generator without a terrain.
#pragma once

#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "karst/generators/generator.hpp"
#include "karst/mesher/smooth_mesher.hpp"
#include "support/dice.hpp"
#include "support/results.hpp"

namespace karst::test {

inline Mesh mesh_of(const Generator& generator, const SmoothChunk& chunk) {
    std::vector<VoxelBuffer> blocks;
    for (const BlockRequest& request : blocks_to_mesh(chunk)) {
        generator.generate(request, blocks.emplace_back());
    }
    return must(mesh_smooth(chunk, blocks));
}

/// Calls `visit(position, normal)` for the corners of each triangle, and `count` points inside it.
template <class Visit>
void for_points_on(const Mesh& mesh, int count, const Visit& visit) {
    Dice dice(1);
    for (std::size_t first = 0; first < mesh.indices.size(); first += 3) {
        for (int i = 0; i < 3 + count; ++i) {
            Vec3 shares(i == 0, i == 1, i == 2);
            if (i >= 3) {
                shares = glm::abs(dice.point(1)) + 1e-3F;
                shares /= shares.x + shares.y + shares.z;
            }
            const auto blend = [&](const std::vector<Vec3>& values) {
                return values[mesh.indices[first]] * shares.x +
                       values[mesh.indices[first + 1]] * shares.y +
                       values[mesh.indices[first + 2]] * shares.z;
            };
            visit(blend(mesh.positions), glm::normalize(blend(mesh.normals)));
        }
    }
}

inline float degrees_between(const Vec3& a, const Vec3& b) {
    return std::atan2(glm::length(glm::cross(a, b)), glm::dot(a, b)) * 57.29578F;
}

}  // namespace karst::test
