// The point of a mesh that is nearest to another, by plain means and in doubles.
#pragma once

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <map>

#include "core/src/voxel_range.hpp"
#include "karst/core/chunk_key.hpp"
#include "karst/core/mesh.hpp"

namespace karst::test {

struct NearestPoint {
    double distance = 1e9;
    std::size_t first_index = 0;  ///< Of its triangle.
    Vec3d shares{0};              ///< Of the triangle's corners.

    /// Interpolates what `value_of` gives for each vertex.
    template <class ValueOf>
    [[nodiscard]] auto blend(const Mesh& mesh, const ValueOf& value_of) const {
        return value_of(mesh.indices[first_index]) * shares.x +
               value_of(mesh.indices[first_index + 1]) * shares.y +
               value_of(mesh.indices[first_index + 2]) * shares.z;
    }
};

class NearestPointFinder {
public:
    /// It finds only points within `reach`.
    NearestPointFinder(const Mesh& mesh, double reach, double cube_size)
        : mesh_(mesh), cube_size_(cube_size) {
        for (std::size_t first = 0; first < mesh.indices.size(); first += 3) {
            const auto [a, b, c] = corners(first);
            const Vec3d low = glm::min(a, glm::min(b, c)) - reach;
            const Vec3d high = glm::max(a, glm::max(b, c)) + reach;
            for (const Vec3i& cube : VoxelRange{cube_of(low), cube_of(high)}) {
                triangles_[{cube}].push_back(first);
            }
        }
    }

    [[nodiscard]] NearestPoint find(const Vec3d& point) const {
        NearestPoint nearest;
        const auto found = triangles_.find({cube_of(point)});
        if (found == triangles_.end()) {
            return nearest;
        }
        for (const std::size_t first : found->second) {
            const std::array<Vec3d, 3> at = corners(first);
            const auto offer = [&](const Vec3d& shares) {
                const double distance =
                    glm::distance(at[0] * shares.x + at[1] * shares.y + at[2] * shares.z, point);
                nearest =
                    distance < nearest.distance ? NearestPoint{distance, first, shares} : nearest;
            };
            const Vec3d normal = glm::cross(at[1] - at[0], at[2] - at[0]);
            Vec3d in_plane(0);
            for (int i = 0; i < 3; ++i) {
                const int next = (i + 1) % 3;
                const Vec3d side = at[next] - at[i];
                in_plane[(i + 2) % 3] =
                    glm::dot(glm::cross(side, point - at[i]), normal) / glm::dot(normal, normal);
                Vec3d on_side(0);
                on_side[next] =
                    glm::clamp(glm::dot(point - at[i], side) / glm::dot(side, side), 0.0, 1.0);
                on_side[i] = 1 - on_side[next];
                offer(on_side);
            }
            if (in_plane.x >= 0 && in_plane.y >= 0 && in_plane.z >= 0) {
                offer(in_plane);
            }
        }
        return nearest;
    }

private:
    [[nodiscard]] std::array<Vec3d, 3> corners(std::size_t first) const {
        return {mesh_.positions[mesh_.indices[first]], mesh_.positions[mesh_.indices[first + 1]],
                mesh_.positions[mesh_.indices[first + 2]]};
    }

    [[nodiscard]] Vec3i cube_of(const Vec3d& point) const { return glm::floor(point / cube_size_); }

    const Mesh& mesh_;
    double cube_size_;
    std::map<ChunkKey, std::vector<std::size_t>> triangles_;
};

}  // namespace karst::test
