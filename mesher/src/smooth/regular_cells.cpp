// Marching cubes, in three steps. find_signs() packs which lattice points are matter into a word
// for each row along x. add_vertices() finds the crossed edges of a whole row by an exclusive or
// with the next point, row or layer, and numbers them. add_triangles() finds the cells whose
// corners differ in the same way, and looks up each one's triangles by the signs of its eight
// corners. Rows without a surface, which are most, so cost a few instructions each.
#include "mesher/src/smooth/regular_cells.hpp"

#include <bit>
#include <cstring>

#include "core/src/assert.hpp"
#include "mesher/src/smooth/case_table.hpp"

namespace karst::mesher {
namespace {

constexpr std::uint64_t low_bits(int count) {
    return (std::uint64_t{1} << count) - 1;
}

}  // namespace

void RegularCells::contour(const VoxelBuffer& voxels, const SeamLayout& layout,
                           const Kernels& kernels, Surface& surface, CellSet& left_over) {
    if (!voxels.sdf.is_uniform()) {
        find_signs(voxels, layout.chunk_size(), kernels);
        for (const Vec3i& point : surface.seam_signs.points()) {
            signs_[point.y][point.z] ^= std::uint64_t{1} << point.x;
        }
        add_vertices(layout, surface);
        if (!surface.crossings.empty() || !layout.patches().empty()) {
            add_triangles(layout, surface, left_over);
        }
    }
}

void RegularCells::find_signs(const VoxelBuffer& voxels, int size, const Kernels& kernels) {
    KARST_ASSERT(voxels.size() == Vec3i(size + 3));
    bits_.resize(voxels.voxel_count() / 8 + sizeof(std::uint64_t));
    kernels.find_matter(voxels.sdf.array().data(), voxels.voxel_count(), bits_.data());
    for (int y = 0; y <= size; ++y) {
        for (int z = 0; z <= size; ++z) {
            const std::size_t first = voxels.index({1, y + 1, z + 1});
            std::uint64_t word = 0;
            std::memcpy(&word, bits_.data() + first / 8, sizeof word);
            signs_[y][z] = word >> first % 8 & low_bits(size + 1);
        }
    }
}

void RegularCells::add_vertices(const SeamLayout& layout, Surface& surface) {
    const int size = layout.chunk_size();
    const bool has_seams = !layout.patches().empty();
    auto next_vertex = static_cast<std::uint32_t>(surface.crossings.size());
    for (int y = 0; y <= size; ++y) {
        for (int z = 0; z <= size; ++z) {
            const std::uint64_t row = signs_[y][z];
            std::array<std::uint64_t, 3> crossed{(row ^ row >> 1U) & low_bits(size),
                                                 row ^ signs_[std::min(y + 1, size)][z],
                                                 row ^ signs_[y][std::min(z + 1, size)]};
            if ((crossed[0] | crossed[1] | crossed[2]) == 0) {
                continue;
            }
            for (int axis = 0; axis < 3; ++axis) {
                std::uint64_t edges = crossed[axis];
                if (has_seams) {
                    // A halved edge gets its vertices from the finer lattice.
                    edges &= ~layout.halved_edges(axis, y, z);
                }
                for (; edges != 0; edges &= edges - 1) {
                    const Vec3i point(std::countr_zero(edges), y, z);
                    vertices_[edge_slot(point, axis)] = next_vertex++;
                    surface.crossings.emplace_back(0, point + 1, axis);
                }
            }
        }
    }
}

void RegularCells::add_triangles(const SeamLayout& layout, Surface& surface,
                                 CellSet& left_over) const {
    const std::array<CellCase, 256>& cases = case_table();
    const int size = layout.chunk_size();
    for (int y = 0; y < size; ++y) {
        for (int z = 0; z < size; ++z) {
            const std::array<std::uint64_t, 4> rows{signs_[y][z], signs_[y][z + 1],
                                                    signs_[y + 1][z], signs_[y + 1][z + 1]};
            const std::uint64_t any = rows[0] | rows[1] | rows[2] | rows[3];
            const std::uint64_t all = rows[0] & rows[1] & rows[2] & rows[3];
            // A cell is crossed if some of its corners are matter, but not all.
            std::uint64_t cells = (any | any >> 1U) & ~(all & all >> 1U) & low_bits(size);
            if (cells == 0) {
                continue;
            }
            if (!layout.patches().empty()) {
                left_over[y][z] = cells & layout.transition_cells(y, z);
                cells ^= left_over[y][z];
            }
            std::uint32_t* out =
                surface.reserve_indices(std::size_t{max_chunk_size} * CellCase::max_corners);
            for (; cells != 0; cells &= cells - 1) {
                const int x = std::countr_zero(cells);
                const CellCase& cell = cases[(rows[0] >> x & 3U) | (rows[1] >> x & 3U) << 2U |
                                             (rows[2] >> x & 3U) << 4U | (rows[3] >> x & 3U) << 6U];
                const std::uint32_t* const vertices = &vertices_[edge_slot({x, y, z}, 0)];
                // Nearly every cell has at most three triangles. Writing that many, needed or
                // not, is faster than a loop whose length cannot be predicted.
                constexpr int usual = 9;
                for (int corner = 0; corner < usual; ++corner) {
                    out[corner] = vertices[cell.corners[corner]];
                }
                for (int corner = usual; corner < cell.corner_count; ++corner) {
                    out[corner] = vertices[cell.corners[corner]];
                }
                out += cell.corner_count;
            }
            surface.commit_indices(out);
        }
    }
}

}  // namespace karst::mesher
