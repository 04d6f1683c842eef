// The cells of a chunk that touch a finer one.
#pragma once

#include <unordered_map>

#include "mesher/src/smooth/cell_contour.hpp"
#include "mesher/src/smooth/regular_cells.hpp"

namespace karst::mesher {

/// A transition cell keeps its size, and has more samples on the sides where it is touched. Its
/// vertices there are computed from the same voxels as the finer chunk's, so they are the same.
class TransitionCells {
public:
    /// `grids` is the chunk's own, then one for each patch. `cells` is what `regular` left over.
    TransitionCells(std::span<const Grid> grids, const SeamLayout& layout,
                    const RegularCells& regular, Surface& surface)
        : grids_(grids), layout_(layout), regular_(regular), surface_(surface) {}

    void contour(CellSet& cells);

private:
    void add_cells_crossed_in(int patch, CellSet& cells) const;
    [[nodiscard]] CellSigns signs_of(const Vec3i& cell) const;
    void add_loop(const Vec3i& cell, CellContour::Loop loop);
    [[nodiscard]] std::uint32_t vertex_on(const Vec3i& cell, const CellEdge& edge);

    std::span<const Grid> grids_;
    const SeamLayout& layout_;
    const RegularCells& regular_;
    Surface& surface_;
    std::unordered_map<int, std::uint32_t> fine_vertices_;
    std::vector<std::uint8_t> corners_;
};

}  // namespace karst::mesher
