// Which clipped bricks a mesher would still read.
#pragma once

#include <cstdint>
#include <vector>

#include "graph/src/run/brick_grid.hpp"

namespace karst::graph {

/// A clipped brick holds only a sign. That is not enough where a voxel of the other sign lies
/// within two steps of it, since a vertex or a normal then depends on its distances.
class SurfaceFringe {
public:
    /// The most bricks along x: a row of them, and one more each side, is a word.
    static constexpr int max_width = 62;

    void start(const Vec3i& brick_counts);

    /// Records clipped bricks of one row, as bits by x.
    void add_clipped(int y, int z, std::uint64_t air, std::uint64_t matter);

    /// Records which of the 64 voxels of a computed brick are matter.
    void add_computed(const Brick& brick, std::uint64_t matter_voxels);

    /// Once every brick is recorded, replaces `bricks` with those that must be computed after all.
    void find(std::vector<Brick>& bricks) const;

private:
    /// Bit x + 1 of each word stands for the brick at x.
    struct Row {
        std::uint64_t clipped_air = 0;
        std::uint64_t clipped_matter = 0;
        std::uint64_t near_air = 0;
        std::uint64_t near_matter = 0;
    };

    [[nodiscard]] std::size_t row_at(int y, int z) const {
        return static_cast<std::size_t>(y + 1) * (counts_.z + 2) + z + 1;
    }

    Vec3i counts_{0};
    std::vector<Row> rows_;  ///< With a border of one row all round.
};

}  // namespace karst::graph
