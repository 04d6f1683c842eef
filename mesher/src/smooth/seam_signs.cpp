#include "mesher/src/smooth/seam_signs.hpp"

#include "core/src/voxel_range.hpp"

namespace karst::mesher {

void SeamSigns::find(const SeamLayout& layout, std::span<const VoxelBuffer> blocks) {
    points_.clear();
    indices_.clear();
    const VoxelBuffer& coarse = blocks.front();
    const auto compare = [&](const Vec3i& point, float fine) {
        if (is_matter(fine) != is_matter(coarse.sdf[coarse.index(point + 1)])) {
            points_.push_back(point);
        }
    };
    std::size_t block = 1;
    for (const SeamLayout::Patch& patch : layout.patches()) {
        const VoxelBuffer& fine = blocks[block];
        for (const Vec3i& point : VoxelRange{patch.first / 2, patch.last / 2}) {
            compare(point, fine.sdf[fine.index(point * 2 - patch.block_origin())]);
        }
        ++block;
    }
    for (const Vec3i& corner : layout.lone_corners()) {
        compare(corner / 2, blocks[block].sdf[0]);
        ++block;
    }

    // Patches overlap along their edges.
    const auto index_of = [&](const Vec3i& point) { return coarse.index(point + 1); };
    std::sort(points_.begin(), points_.end(),
              [&](const Vec3i& a, const Vec3i& b) { return index_of(a) < index_of(b); });
    points_.erase(std::unique(points_.begin(), points_.end()), points_.end());
    for (const Vec3i& point : points_) {
        indices_.push_back(index_of(point));
    }
}

}  // namespace karst::mesher
