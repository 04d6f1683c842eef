// Which parts of a chunk follow the finer lattice, and which block holds their voxels.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "karst/mesher/seams.hpp"

namespace karst::mesher {

/// Positions here are in half cells from the chunk's origin.
class SeamLayout {
public:
    /// A face or an edge of the chunk that has a block of its own, with a margin of one.
    struct Patch {
        Vec3i first{0};
        Vec3i last{0};

        [[nodiscard]] Vec3i block_origin() const { return first - 1; }
        [[nodiscard]] Vec3i block_size() const { return last - first + 3; }
    };

    static constexpr int no_patch = -1;

    SeamLayout(Seams seams, int chunk_size);

    [[nodiscard]] int chunk_size() const { return size_; }
    [[nodiscard]] std::span<const Patch> patches() const { return {patches_.data(), count_}; }

    /// The chunk's corners that touch a finer chunk, and lie in no patch.
    [[nodiscard]] std::span<const Vec3i> lone_corners() const {
        return {lone_corners_.data(), lone_corner_count_};
    }

    /// The patch that holds a point which is not a corner of the chunk, or no_patch.
    [[nodiscard]] int patch_at(const Vec3i& point) const;

    /// Bits by x: the edges along `axis` that start in the row of lattice points at y and z, and
    /// that the finer lattice cuts in two.
    [[nodiscard]] std::uint64_t halved_edges(int axis, int y, int z) const;

    /// Bits by x: the cells of the row at y and z that have such an edge.
    [[nodiscard]] std::uint64_t transition_cells(int y, int z) const;

private:
    int size_;
    std::array<Patch, Seams::sides.size()> patches_;
    std::size_t count_ = 0;
    std::array<Vec3i, Seams::corners.size()> lone_corners_{};
    std::size_t lone_corner_count_ = 0;
    std::array<int, 27> patch_by_side_;
};

}  // namespace karst::mesher
