#include "world/src/world_bounds.hpp"

#include <array>
#include <limits>
#include <vector>

namespace karst::world {
namespace {

/// Farther inside than this many voxels, the bounds leave distances alone, and cost nothing. It is
/// a cell of LOD 6, so up to that LOD the walls are flat and exactly in place.
constexpr double wall_reach = 64;

}  // namespace

WorldBounds::WorldBounds(const Box& box) {
    constexpr double far_out = outermost_voxel;
    box_ = {glm::floor(glm::clamp(box.min, -far_out, far_out)),
            glm::ceil(glm::clamp(box.max, -far_out, far_out))};
}

double WorldBounds::distance_along(int axis, double at) const {
    return std::max(box_.min[axis] - at, at - box_.max[axis]);
}

float WorldBounds::lowest_sdf_along(int axis, double at) const {
    const double distance = distance_along(axis, at);
    return distance < -wall_reach ? -std::numeric_limits<float>::infinity()
                                  : static_cast<float>(distance);
}

/// A block fills the cell above its voxel.
bool WorldBounds::holds_block_along(int axis, double at) const {
    return box_.min[axis] <= at && at < box_.max[axis];
}

bool WorldBounds::cuts(const Box& box) const {
    for (int axis = 0; axis < 3; ++axis) {
        if (box.min[axis] <= box_.min[axis] || box.max[axis] >= box_.max[axis]) {
            return true;
        }
    }
    return false;
}

VoxelRange WorldBounds::voxels(ChannelSet world) const {
    const Vec3i first(box_.min);
    return {world.sdf ? first + 1 : first, Vec3i(box_.max) - 1};
}

VoxelRange WorldBounds::walls_in(const BlockRequest& block) const {
    VoxelRange walls;
    for (int axis = 0; axis < 3; ++axis) {
        for (const double at : {box_.min[axis], box_.max[axis]}) {
            Box wall = box_;
            wall.min[axis] = at;
            wall.max[axis] = at;
            walls = walls | VoxelRange::inside(wall.expanded(1 << block.lod), block);
        }
    }
    return walls;
}

void WorldBounds::cut_off(const BlockRequest& block, ChannelSet world, VoxelBuffer& voxels) const {
    if (world.sdf && block.channels.sdf && cuts(bounds_of(block).expanded(wall_reach))) {
        raise_distances(block, voxels);
    }
    if (block.channels.type && cuts(bounds_of(block))) {
        clear_blocks(block, voxels);
    }
}

void WorldBounds::raise_distances(const BlockRequest& block, VoxelBuffer& voxels) const {
    std::array<std::vector<float>, 3> lowest;
    for (int axis = 0; axis < 3; ++axis) {
        for (int i = 0; i < block.size[axis]; ++i) {
            lowest[axis].push_back(lowest_sdf_along(axis, block.position(Vec3i(i))[axis]));
        }
    }
    const std::span<float> distances = voxels.sdf.edit();
    for (const Vec3i& start : VoxelRange::of_size(block.size).rows()) {
        const float of_row = std::max(lowest[1][start.y], lowest[2][start.z]);
        const std::span<float> row = distances.subspan(voxels.index(start), block.size.x);
        for (std::size_t x = 0; x < row.size(); ++x) {
            row[x] = std::max(row[x], std::max(of_row, lowest[0][x]));
        }
    }
}

void WorldBounds::clear_blocks(const BlockRequest& block, VoxelBuffer& voxels) const {
    if (voxels.type.is_uniform() && voxels.type[0] == 0) {
        return;
    }
    const std::span<std::uint16_t> types = voxels.type.edit();
    for (const Vec3i& voxel : VoxelRange::of_size(block.size)) {
        const Vec3i at = block.position(voxel);
        if (!holds_block_along(0, at.x) || !holds_block_along(1, at.y) ||
            !holds_block_along(2, at.z)) {
            types[voxels.index(voxel)] = 0;
        }
    }
}

void WorldBounds::cut_off(const Vec3d& point, ChannelSet world, VoxelBuffer& voxels,
                          std::size_t index) const {
    for (int axis = 0; axis < 3; ++axis) {
        const float lowest = lowest_sdf_along(axis, point[axis]);
        if (world.sdf && voxels.sdf[index] < lowest) {
            voxels.sdf.edit()[index] = lowest;
        }
        if (voxels.type[index] != 0 && !holds_block_along(axis, point[axis])) {
            voxels.type.edit()[index] = 0;
        }
    }
}

}  // namespace karst::world
