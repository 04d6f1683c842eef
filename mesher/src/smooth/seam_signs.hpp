// The voxels on a chunk's seams that are matter at one LOD and air at the other.
//
// A coarse voxel need not be the finer one at its place: edits are summarised, and a generator may
// depend on the LOD. Every chunk that has such a voxel on its border must draw the same segments
// there, so all take its side of the surface from the finer LOD. The coarse value says nothing of
// where that side ends, so an edge that leaves it has its vertex right next to it.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "karst/core/voxel_buffer.hpp"
#include "mesher/src/smooth/seam_layout.hpp"

namespace karst::mesher {

class SeamSigns {
public:
    /// `blocks` are those of blocks_to_mesh().
    void find(const SeamLayout& layout, std::span<const VoxelBuffer> blocks);

    /// Points of the chunk's lattice, counted from its origin. Each is listed once.
    [[nodiscard]] std::span<const Vec3i> points() const { return points_; }

    /// For an index in the chunk's own buffer.
    [[nodiscard]] bool flips(std::size_t index) const {
        return !indices_.empty() && std::binary_search(indices_.begin(), indices_.end(), index);
    }

private:
    std::vector<Vec3i> points_;
    std::vector<std::size_t> indices_;  ///< Sorted.
};

}  // namespace karst::mesher
