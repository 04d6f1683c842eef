#include "scatter/src/pruning.hpp"

#include <glm/geometric.hpp>
#include <unordered_map>

#include "core/src/voxel_range.hpp"
#include "karst/core/chunk_key.hpp"

namespace karst::scatter {
namespace {

std::uint64_t rank_of(const Point& point) {
    return hash_of(point.id, 99);
}

/// Points by cells twice as wide as a reach, so that a search looks at eight.
class PointGrid {
public:
    PointGrid(const Points& points, float reach) : reach_(static_cast<double>(reach)) {
        for (const Point& point : points) {
            cells_[{cell_of(point.home)}].push_back({point.home, rank_of(point)});
        }
    }

    /// `test` gets the offset to a point, and its rank.
    template <class Test>
    [[nodiscard]] bool any_near(const Vec3d& place, const Test& test) const {
        for (const Vec3i& cell : VoxelRange{cell_of(place - reach_), cell_of(place + reach_)}) {
            const auto found = cells_.find({cell});
            const auto passes = [&](const Entry& entry) {
                return test(Vec3d(entry.home) - place, entry.rank);
            };
            if (found != cells_.end() &&
                std::any_of(found->second.begin(), found->second.end(), passes)) {
                return true;
            }
        }
        return false;
    }

private:
    struct Entry {
        Vec3 home;
        std::uint64_t rank;
    };

    [[nodiscard]] Vec3i cell_of(const Vec3d& place) const {
        return glm::floor(place / (2 * reach_));
    }

    double reach_;
    std::unordered_map<ChunkKey, std::vector<Entry>> cells_;
};

}  // namespace

void prune_by_distance(Points& points, float distance) {
    const PointGrid grid(points, distance);
    std::erase_if(points, [&](const Point& point) {
        return grid.any_near(
            point.home, [&, own = rank_of(point)](const Vec3d& offset, std::uint64_t rank) {
                return rank > own && glm::length(offset) < static_cast<double>(distance);
            });
    });
}

void prune_by_bounds(Points& points, const Points& obstacles, float reach) {
    const PointGrid grid(obstacles, reach);
    std::erase_if(points, [&](const Point& point) {
        return grid.any_near(point.home, [&](const Vec3d& offset, std::uint64_t /*rank*/) {
            return std::max({std::abs(offset.x), std::abs(offset.y), std::abs(offset.z)}) <
                   static_cast<double>(reach);
        });
    });
}

}  // namespace karst::scatter
