// The coarse chunk closes a seam alone, and the finer ones need not know of it.
//
//     o---o---o       A transition cell's face on the seam, with the nine samples that the four
//     |   |   |       finer cells beyond it have. CellContour cuts each quarter as those cells cut
//     o---o---o       their own faces, so both sides draw the same segments. The cell's other faces
//     |   |   |       have five or more samples, and it shares those with other transition cells,
//     o---o---o       or four, and it shares those with a plain one.
//
// There are too many cases for a table, and few such cells. So each is contoured as it comes: read
// its signs, trace the loops in which the surface meets its faces, and fill each with triangles.
#include "mesher/src/smooth/transition_cells.hpp"

#include <bit>

#include "core/src/assert.hpp"

namespace karst::mesher {
namespace {

/// Where one cell's samples are in a patch's voxels, from the first. A patch on a face has nine for
/// each cell. One on an edge has three, and the other offsets repeat the first.
std::array<std::size_t, 9> sample_offsets(const VoxelBuffer& voxels, const Vec3i& patch_extent) {
    std::array<std::size_t, 9> offsets{};
    std::size_t count = 0;
    for (int number = 0; number < 27; ++number) {
        const Vec3i point = numbered_point(number);
        if (point.x <= patch_extent.x && point.y <= patch_extent.y && point.z <= patch_extent.z) {
            offsets[count++] = voxels.index(point);
        }
    }
    KARST_ASSERT(count == 3 || count == 9);
    return offsets;
}

}  // namespace

void TransitionCells::contour(CellSet& cells) {
    for (std::size_t patch = 0; patch < layout_.patches().size(); ++patch) {
        add_cells_crossed_in(static_cast<int>(patch), cells);
    }
    for (int y = 0; y < layout_.chunk_size(); ++y) {
        for (int z = 0; z < layout_.chunk_size(); ++z) {
            for (std::uint64_t row = cells[y][z]; row != 0; row &= row - 1) {
                const Vec3i cell(std::countr_zero(row), y, z);
                const CellContour contour(signs_of(cell));
                for (int loop = 0; loop < contour.loop_count(); ++loop) {
                    add_loop(cell, contour.loop(loop));
                }
            }
        }
    }
}

/// The finer lattice may see a surface that passes between the corners of a cell.
void TransitionCells::add_cells_crossed_in(int patch, CellSet& cells) const {
    const VoxelBuffer& voxels = *grids_[patch + 1].voxels;
    if (voxels.sdf.is_uniform()) {
        return;
    }
    const SeamLayout::Patch& place = layout_.patches()[patch];
    const Vec3i extent = place.last - place.first;
    const std::array<std::size_t, 9> offsets = sample_offsets(voxels, extent);
    // The cells that touch the patch.
    Vec3i first;
    Vec3i count;
    for (int axis = 0; axis < 3; ++axis) {
        first[axis] = std::min(place.first[axis] / 2, layout_.chunk_size() - 1);
        count[axis] = std::max(extent[axis] / 2, 1);
    }
    const float* const distances = voxels.sdf.array().data();
    for (int y = 0; y < count.y; ++y) {
        for (int z = 0; z < count.z; ++z) {
            for (int x = 0; x < count.x; ++x) {
                const float* const corner = distances + voxels.index(Vec3i(x, y, z) * 2 + 1);
                std::size_t matter = 0;
                for (const std::size_t offset : offsets) {
                    matter += is_matter(corner[offset]) ? 1 : 0;
                }
                const bool crossed = matter != 0 && matter != offsets.size();
                cells[first.y + y][first.z + z] |= std::uint64_t{crossed} << (first.x + x);
            }
        }
    }
}

/// The corners come from the chunk's own grid, and the points between them from the patches.
CellSigns TransitionCells::signs_of(const Vec3i& cell) const {
    CellSigns signs;
    for (int number = 0; number < 27; ++number) {
        const Vec3i point = cell * 2 + numbered_point(number);
        const bool is_corner = (point.x | point.y | point.z) % 2 == 0;
        const int patch = is_corner ? SeamLayout::no_patch : layout_.patch_at(point);
        if (!is_corner && patch == SeamLayout::no_patch) {
            continue;
        }
        const VoxelBuffer& voxels = *grids_[patch + 1].voxels;
        const Vec3i voxel =
            is_corner ? point / 2 + 1 : point - layout_.patches()[patch].block_origin();
        const std::size_t index = voxels.index(voxel);
        const bool is_flipped = is_corner && surface_.seam_signs.flips(index);
        signs.sampled |= 1U << number;
        signs.matter |= is_matter(voxels.sdf[index]) != is_flipped ? 1U << number : 0;
    }
    return signs;
}

void TransitionCells::add_loop(const Vec3i& cell, CellContour::Loop loop) {
    std::array<std::uint32_t, CellContour::max_edges> vertices;
    for (std::size_t i = 0; i < loop.size(); ++i) {
        vertices[i] = vertex_on(cell, loop[i]);
    }
    corners_.clear();
    if (triangulate(loop, corners_)) {
        std::uint32_t* out = surface_.reserve_indices(corners_.size());
        for (const std::uint8_t corner : corners_) {
            *out++ = vertices[corner];
        }
        surface_.commit_indices(out);
        return;
    }
    // It cannot be filled by diagonals, so it gets a vertex in its middle.
    const Vec3 center = (Vec3(cell) + 0.5F) * grids_[0].step;
    surface_.fans.push_back({center, surface_.fan_vertices.size(), loop.size()});
    surface_.fan_vertices.insert(surface_.fan_vertices.end(), vertices.begin(),
                                 vertices.begin() + static_cast<std::ptrdiff_t>(loop.size()));
}

/// A whole edge has its vertex already. A half edge gets one from the first cell that asks.
std::uint32_t TransitionCells::vertex_on(const Vec3i& cell, const CellEdge& edge) {
    const Vec3i from = cell * 2 + edge.from;
    if (edge.length == 2) {
        return regular_.vertex_on(from / 2, edge.axis);
    }
    const int key = from.x | from.y << 8 | from.z << 16 | edge.axis << 24;
    const auto [entry, is_new] =
        fine_vertices_.try_emplace(key, static_cast<std::uint32_t>(surface_.crossings.size()));
    if (is_new) {
        // The other end may be a corner of the chunk, which is in no one patch.
        Vec3i odd_end = from;
        odd_end[edge.axis] |= 1;
        const int patch = layout_.patch_at(odd_end);
        KARST_ASSERT(patch != SeamLayout::no_patch);
        surface_.crossings.emplace_back(patch + 1, from - layout_.patches()[patch].block_origin(),
                                        edge.axis);
    }
    return entry->second;
}

}  // namespace karst::mesher
