#include "graph/src/points/pruning.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <optional>
#include <unordered_map>

#include "core/src/voxel_range.hpp"
#include "karst/core/chunk_key.hpp"

namespace karst::graph::points {
namespace {

std::uint64_t rank_of(const Point& point) {
    return hash_of(point.id, 99);
}

/// Points by cells twice as wide as a reach, so that a search looks at eight.
///
/// With a long reach, a cell holds very many points. They are kept in order of rank, which is a
/// hash, so a search meets them from all over the cell, and soon meets a near one if there are any.
class PointGrid {
public:
    PointGrid(const Points& points, float reach) : reach_(static_cast<double>(reach)) {
        if (!points.empty()) {
            first_cell_ = glm::floor(points.front().world_home() / (2 * reach_));
        }
        for (const Point& point : points) {
            cells_[{cell_of(point.world_home())}].push_back({point.world_home(), rank_of(point)});
        }
        for (auto& [key, entries] : cells_) {
            std::sort(entries.begin(), entries.end(),
                      [](const Entry& a, const Entry& b) { return a.rank > b.rank; });
        }
    }

    /// Whether `test` holds for the offset to any point, of those that outrank `rank` if it is
    /// given.
    template <class Test>
    [[nodiscard]] bool any_near(const Vec3d& place, std::optional<std::uint64_t> rank,
                                const Test& test) const {
        const auto any_in = [&](const Vec3i& cell) {
            const auto found = cells_.find({cell});
            if (found == cells_.end()) {
                return false;
            }
            for (const Entry& entry : found->second) {
                if (rank && entry.rank <= *rank) {
                    return false;
                }
                if (test(entry.home - place)) {
                    return true;
                }
            }
            return false;
        };
        // Its own cell comes first, since another may have only a sliver within reach.
        const Vec3i own = cell_of(place);
        if (any_in(own)) {
            return true;
        }
        for (const Vec3i& cell : VoxelRange{cell_of(place - reach_), cell_of(place + reach_)}) {
            if (cell != own && any_in(cell)) {
                return true;
            }
        }
        return false;
    }

private:
    struct Entry {
        Vec3d home;
        std::uint64_t rank;
    };

    [[nodiscard]] Vec3i cell_of(const Vec3d& place) const {
        // Points that are very far apart may share a cell, which only costs time.
        return glm::clamp(glm::floor(place / (2 * reach_)) - first_cell_, -0x1p30, 0x1p30);
    }

    double reach_;
    Vec3d first_cell_{0};  ///< The others are counted from it.
    std::unordered_map<ChunkKey, std::vector<Entry>> cells_;
};

}  // namespace

void prune_by_distance(Points& points, float distance, const Box& wanted) {
    const PointGrid grid(points, distance);
    std::erase_if(points, [&](const Point& point) {
        return !holds(wanted, point.world_home()) ||
               grid.any_near(point.world_home(), rank_of(point), [&](const Vec3d& offset) {
                   return glm::length(offset) < static_cast<double>(distance);
               });
    });
}

void prune_by_bounds(Points& points, const Points& obstacles, float reach) {
    const PointGrid grid(obstacles, reach);
    std::erase_if(points, [&](const Point& point) {
        return grid.any_near(point.world_home(), std::nullopt, [&](const Vec3d& offset) {
            return std::max({std::abs(offset.x), std::abs(offset.y), std::abs(offset.z)}) <
                   static_cast<double>(reach);
        });
    });
}

}  // namespace karst::graph::points
