// Where a face or an edge of the chunk touches finer chunks, the lattice on it is twice as fine.
// Its voxels come in a thin block of the finer LOD, a patch. The chunk's surface has 27 parts,
// counting the inside as one: on each axis a point is at the low end, between, or at the high end.
// A table gives each part's patch. An edge of the lattice is halved if its middle lies in a patch,
// and a cell is a transition cell if it has a halved edge.
#include "mesher/src/smooth/seam_layout.hpp"

#include "core/src/assert.hpp"
#include "mesher/src/smooth/cell_contour.hpp"

namespace karst::mesher {

SeamLayout::SeamLayout(Seams seams, int chunk_size) : size_(chunk_size) {
    patch_by_side_.fill(no_patch);
    for (const Vec3i& side : Seams::sides) {
        // Faces come first, and their blocks hold their edges too.
        if (!seams.has(side) || patch_by_side_[point_number(side + 1)] != no_patch) {
            continue;
        }
        for (const Vec3i& part : Seams::sides) {
            if (Seams::lies_on(part, side)) {
                patch_by_side_[point_number(part + 1)] = static_cast<int>(count_);
            }
        }
        KARST_ASSERT(count_ < patches_.size());
        Patch& patch = patches_[count_++];
        for (int axis = 0; axis < 3; ++axis) {
            patch.first[axis] = side[axis] > 0 ? 2 * size_ : 0;
            patch.last[axis] = side[axis] < 0 ? 0 : 2 * size_;
        }
    }
    for (const Vec3i& corner : Seams::corners) {
        // A face that has the corner has two of these edges too.
        const bool is_in_a_patch = seams.has(corner * Vec3i(0, 1, 1)) ||
                                   seams.has(corner * Vec3i(1, 0, 1)) ||
                                   seams.has(corner * Vec3i(1, 1, 0));
        if (seams.has(corner) && !is_in_a_patch) {
            lone_corners_[lone_corner_count_] = (corner + 1) * size_;
            ++lone_corner_count_;
        }
    }
}

int SeamLayout::patch_at(const Vec3i& point) const {
    const auto place = [this](int at) {
        if (at == 0) {
            return 0;
        }
        return at == 2 * size_ ? 2 : 1;
    };
    return patch_by_side_[point_number({place(point.x), place(point.y), place(point.z)})];
}

std::uint64_t SeamLayout::halved_edges(int axis, int y, int z) const {
    const Vec3i middle(0, 2 * y + (axis == 1 ? 1 : 0), 2 * z + (axis == 2 ? 1 : 0));
    const auto halved = [&](int x) { return patch_at({x, middle.y, middle.z}) != no_patch; };
    // Either the whole row lies in a patch, or at most its two ends do.
    if (halved(1)) {
        return ~std::uint64_t{0};
    }
    if (axis == 0) {
        return 0;  // The middle of an edge along x is never at an end of the row.
    }
    return std::uint64_t{halved(0)} | std::uint64_t{halved(2 * size_)} << size_;
}

std::uint64_t SeamLayout::transition_cells(int y, int z) const {
    const std::uint64_t along = halved_edges(0, y, z) | halved_edges(0, y + 1, z) |
                                halved_edges(0, y, z + 1) | halved_edges(0, y + 1, z + 1);
    const std::uint64_t across = halved_edges(1, y, z) | halved_edges(1, y, z + 1) |
                                 halved_edges(2, y, z) | halved_edges(2, y + 1, z);
    // An edge across the row belongs to the cells on both sides of it.
    return along | across | across >> 1U;
}

}  // namespace karst::mesher
