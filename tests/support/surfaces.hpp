// Checking that meshes form one closed surface.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <glm/geometric.hpp>
#include <map>
#include <set>
#include <vector>

#include "karst/core/mesh.hpp"

namespace karst::test {

inline bool same_mesh(const Mesh& a, const Mesh& b) {
    return a.positions == b.positions && a.normals == b.normals && a.materials == b.materials &&
           a.indices == b.indices && a.colors == b.colors && a.attributes == b.attributes &&
           a.block_vertices == b.block_vertices && a.surfaces == b.surfaces;
}

/// Whether every vertex is used and has a unit normal, and every triangle has an area.
inline testing::AssertionResult is_sound(const Mesh& mesh) {
    std::vector<bool> used(mesh.positions.size());
    for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
        std::array<Vec3d, 3> corners{};
        for (std::size_t corner = 0; corner < 3; ++corner) {
            corners[corner] = mesh.positions.at(mesh.indices[i + corner]);
            used[mesh.indices[i + corner]] = true;
        }
        const double area =
            glm::length(glm::cross(corners[1] - corners[0], corners[2] - corners[0]));
        if (!(area > 0 && area < 1e12)) {
            return testing::AssertionFailure() << "triangle " << i / 3 << " has the area " << area;
        }
    }
    for (std::size_t i = 0; i < used.size(); ++i) {
        if (!used[i] || !(std::abs(glm::length(mesh.normals.at(i)) - 1) < 1e-5F)) {
            return testing::AssertionFailure()
                   << "vertex " << i << " is unused or has a bad normal";
        }
    }
    return testing::AssertionSuccess();
}

/// Meshes joined where their vertices are exactly equal. They can be taken away again.
class Weld {
public:
    void add(const Mesh& mesh, const Vec3i& origin) { count(mesh, origin, 1); }
    void remove(const Mesh& mesh, const Vec3i& origin) { count(mesh, origin, -1); }

    /// Whether every edge is used once in each direction.
    [[nodiscard]] testing::AssertionResult is_closed() const {
        if (!open_.empty()) {
            const Edge& edge = *open_.begin();
            return testing::AssertionFailure()
                   << open_.size() << " edges are open, one from " << edge[0] << "," << edge[1]
                   << "," << edge[2] << " to " << edge[3] << "," << edge[4] << "," << edge[5];
        }
        return repeats_ == 0 ? testing::AssertionSuccess()
                             : testing::AssertionFailure() << repeats_ << " edges are repeated";
    }

    /// Of a closed surface; negative if it is inside out.
    [[nodiscard]] double volume() const { return volume_; }

private:
    using Edge = std::array<double, 6>;

    void count(const Mesh& mesh, const Vec3i& origin, int sign) {
        const auto at = [&](std::uint32_t id) { return Vec3d(origin) + Vec3d(mesh.positions[id]); };
        std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
        for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
            const std::uint32_t* const ids = &mesh.indices[i];
            edges.insert(edges.end(), {{ids[0], ids[1]}, {ids[1], ids[2]}, {ids[2], ids[0]}});
            const std::array corners{at(ids[0]), at(ids[1]), at(ids[2])};
            const double shadow =
                glm::cross(corners[1] - corners[0], corners[2] - corners[0]).y / 2;
            volume_ += sign * shadow * (corners[0].y + corners[1].y + corners[2].y) / 3;
        }
        std::sort(edges.begin(), edges.end());
        repeats_ += std::adjacent_find(edges.begin(), edges.end()) != edges.end() ? sign : 0;
        for (const auto& [from, to] : edges) {
            if (!std::binary_search(edges.begin(), edges.end(), std::pair(to, from))) {
                count_border_edge(at(from), at(to), sign);
            }
        }
    }

    void count_border_edge(const Vec3d& a, const Vec3d& b, int sign) {
        const Edge forwards{a.x, a.y, a.z, b.x, b.y, b.z};
        const Edge backwards{b.x, b.y, b.z, a.x, a.y, a.z};
        const Edge edge = std::min(forwards, backwards);
        std::array<int, 2>& uses = border_[edge];
        uses[forwards < backwards ? 0 : 1] += sign;
        if (uses[0] == uses[1] && uses[0] <= 1) {
            open_.erase(edge);
        } else {
            open_.insert(edge);
        }
    }

    std::map<Edge, std::array<int, 2>> border_;
    std::set<Edge> open_;
    int repeats_ = 0;
    double volume_ = 0;
};

}  // namespace karst::test
