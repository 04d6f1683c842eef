// Where a world ends.
//
// The bounds are part of each voxel's value, so every mesh, collision shape and query agrees on
// them, at every LOD, and the ground ends in a closed wall. In a smooth world, a distance is raised
// to the distance from the box. In a blocky one, the blocks outside are air.
#pragma once

#include "core/src/voxel_range.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst::world {

class WorldBounds {
public:
    explicit WorldBounds(const Box& box);

    [[nodiscard]] const Box& box() const { return box_; }

    /// Whether no point of the box is inside.
    [[nodiscard]] bool excludes(const Box& box) const { return !box_.intersects(box); }

    /// Whether a point of the box is on a wall or beyond it.
    [[nodiscard]] bool cuts(const Box& box) const;

    /// The voxels that can be matter, in a world with these channels.
    [[nodiscard]] VoxelRange voxels(ChannelSet world) const;

    /// The voxels of a block that lie next to a wall, counted from the block's first.
    [[nodiscard]] VoxelRange walls_in(const BlockRequest& block) const;

    void cut_off(const BlockRequest& block, ChannelSet world, VoxelBuffer& voxels) const;
    /// For the voxel at `index`, which lies at `point`.
    void cut_off(const Vec3d& point, ChannelSet world, VoxelBuffer& voxels,
                 std::size_t index) const;

private:
    /// Negative inside.
    [[nodiscard]] double distance_along(int axis, double at) const;
    [[nodiscard]] float lowest_sdf_along(int axis, double at) const;
    [[nodiscard]] bool holds_block_along(int axis, double at) const;

    void raise_distances(const BlockRequest& block, VoxelBuffer& voxels) const;
    void clear_blocks(const BlockRequest& block, VoxelBuffer& voxels) const;

    Box box_;
};

}  // namespace karst::world
