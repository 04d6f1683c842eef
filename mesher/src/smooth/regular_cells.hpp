// Marching cubes, a row of cells to a word.
#pragma once

#include <vector>

#include "mesher/src/smooth/edge_slots.hpp"
#include "mesher/src/smooth/seam_layout.hpp"
#include "mesher/src/smooth/surface.hpp"

namespace karst::mesher {

/// A bit for each cell of a chunk: a word for each y and z, bits by x.
using CellSet = std::array<std::array<std::uint64_t, max_chunk_size>, max_chunk_size>;

class RegularCells {
public:
    /// Adds a vertex for each whole edge of grid 0 that the surface crosses, and the triangles of
    /// the plain cells. Transition cells with corners of both signs are added to `left_over`.
    void contour(const VoxelBuffer& voxels, const SeamLayout& layout, const Kernels& kernels,
                 Surface& surface, CellSet& left_over);

    /// The vertex that contour() put on an edge.
    [[nodiscard]] std::uint32_t vertex_on(const Vec3i& point, int axis) const {
        return vertices_[edge_slot(point, axis)];
    }

private:
    void find_signs(const VoxelBuffer& voxels, int size, const Kernels& kernels);
    void add_vertices(const SeamLayout& layout, Surface& surface);
    void add_triangles(const SeamLayout& layout, Surface& surface, CellSet& left_over) const;

    std::vector<std::uint8_t> bits_;
    /// Which lattice points are matter: a word for each y and z, bits by x.
    std::array<std::array<std::uint64_t, max_chunk_size + 1>, max_chunk_size + 1> signs_{};
    /// By edge_slot(). Only the edges that the surface crosses are up to date.
    std::vector<std::uint32_t> vertices_ = std::vector<std::uint32_t>(edge_slot_count);
};

}  // namespace karst::mesher
