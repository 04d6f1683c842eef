// Where a world's voxels come from.
#pragma once

#include <span>

#include "karst/core/block_request.hpp"
#include "karst/core/box.hpp"
#include "karst/core/channel_set.hpp"
#include "karst/core/interval.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst {

/// A pure function from positions to voxels. Derive from it to write your own: only sample() is
/// required, and the rest make it faster.
///
/// Every member may be called from many threads at once. A position must give the same bits
/// each time, through any member and at any LOD, or the meshes will not meet.
class Generator {
public:
    virtual ~Generator() = default;

    /// The channels that it writes. The others stay air.
    [[nodiscard]] virtual ChannelSet channels() const { return {.sdf = true}; }

    /// Writes the true voxel at each point to the same index of `out`, which arrives as air and
    /// holds as many voxels as there are points.
    virtual void sample(std::span<const Vec3> points, VoxelBuffer& out) const = 0;

    /// Resets `out` to the size of the block and fills it. The default calls sample().
    virtual void generate(const BlockRequest& block, VoxelBuffer& out) const;

    /// A range that holds the distance at every point of `box`. Space that it proves to be all
    /// air or all matter is never generated. The default knows nothing.
    [[nodiscard]] virtual Interval sdf_bounds(const Box& box) const;
};

}  // namespace karst
