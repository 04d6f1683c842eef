// Where a world's voxels come from.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "karst/core/block_request.hpp"
#include "karst/core/box.hpp"
#include "karst/core/channel_set.hpp"
#include "karst/core/interval.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst {

class GraphGenerator;

/// A pure function from positions to voxels. Derive from it to write your own: only sample() is
/// required, and the rest make it faster.
///
/// Every member may be called from many threads at once. A position must give the same bits
/// each time, or meshes will not meet. generate() may give other voxels at each LOD, but at LOD 0
/// they must be those of sample().
class Generator {
public:
    virtual ~Generator() = default;

    /// The channels that it writes. The others stay air.
    [[nodiscard]] virtual ChannelSet channels() const { return {.sdf = true}; }

    /// Writes the true voxel at each point to the same index of `out`, which arrives as air and
    /// holds as many voxels as there are points.
    virtual void sample(std::span<const Vec3> points, VoxelBuffer& out) const = 0;

    /// Resets `out` to the size of the block and fills it. The default samples each voxel.
    virtual void generate(const BlockRequest& block, VoxelBuffer& out) const;

    /// A range that holds the distance at every point of `box`, at every LOD. Space that it proves
    /// to be all air or all matter is never generated. The default knows nothing.
    [[nodiscard]] virtual Interval sdf_bounds(const Box& box) const;

    /// The same for the type, as generated at `lod` or any finer one.
    [[nodiscard]] virtual Interval type_bounds(const Box& /*box*/, int /*lod*/) const { return {}; }

    /// Whether its coarse blocks already have the right types on top, such as grass. If not, the
    /// terrain looks for them with sample().
    [[nodiscard]] virtual bool adapts_to_lod() const { return false; }

    /// The graph behind it, for instances and attributes. A generator that wraps another passes it
    /// on.
    [[nodiscard]] virtual const GraphGenerator* as_graph() const { return nullptr; }

    /// What a save knows it by: a number other than 0 that changes when its voxels do. Without one,
    /// the terrain hashes 1,024 scattered samples, and adds formula_hash().
    [[nodiscard]] virtual std::optional<std::uint64_t> fingerprint() const { return std::nullopt; }

    /// A hash of the formulas and data that its voxels depend on, which graphs and passes have. A
    /// generator that wraps another passes it on; by default it is that of as_graph().
    [[nodiscard]] virtual std::optional<std::uint64_t> formula_hash() const;

    /// Like sdf_bounds(), but it need only hold at `lod` and the finer ones. A generator whose
    /// distances depend on the LOD can so prove more space empty. The default is sdf_bounds().
    [[nodiscard]] virtual Interval sdf_bounds_up_to(const Box& box, int /*lod*/) const {
        return sdf_bounds(box);
    }

    /// A generator that says `doubles` must override sample_doubles(), and its world then reaches
    /// max_double_coordinate. A generator that wraps another passes both on.
    [[nodiscard]] virtual Precision precision() const { return Precision::floats; }

    /// Like sample(), and the same at a point that is a float. The default rounds the points.
    virtual void sample_doubles(std::span<const Vec3d> points, VoxelBuffer& out) const;
};

}  // namespace karst
