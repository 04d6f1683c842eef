#include "graph/src/run/surface_fringe.hpp"

#include <array>
#include <bit>

namespace karst::graph {
namespace {

/// The steps from a voxel at `place` in its brick to the brick beside it on `side`: -1, 0 or 1.
constexpr int steps_to(int side, int place) {
    return side < 0 ? place + 1 : side > 0 ? BrickGrid::side - place : 0;
}

/// For each of the 27 bricks around and including one, by y, z and x: the voxels of the middle
/// brick that lie within two steps of it.
constexpr auto voxels_in_reach = [] {
    std::array<std::array<std::array<std::uint64_t, 3>, 3>, 3> reach{};
    for (int around = 0; around < 27; ++around) {
        const int x = around % 3;
        const int z = around / 3 % 3;
        const int y = around / 9;
        for (int voxel = 0; voxel < 64; ++voxel) {
            const int steps = steps_to(x - 1, voxel % 4) + steps_to(z - 1, voxel / 4 % 4) +
                              steps_to(y - 1, voxel / 16);
            reach[y][z][x] |= std::uint64_t{steps <= 2} << voxel;
        }
    }
    return reach;
}();

/// Three bits: whether any of `voxels` reaches the bricks at x - 1, x and x + 1 of a row.
std::uint64_t reached(std::uint64_t voxels, const std::array<std::uint64_t, 3>& reach) {
    return std::uint64_t{(voxels & reach[0]) != 0} | std::uint64_t{(voxels & reach[1]) != 0} << 1U |
           std::uint64_t{(voxels & reach[2]) != 0} << 2U;
}

}  // namespace

void SurfaceFringe::start(const Vec3i& brick_counts) {
    counts_ = brick_counts;
    rows_.assign(row_at(counts_.y, counts_.z) + 1, Row{});
}

void SurfaceFringe::add_clipped(int y, int z, std::uint64_t air, std::uint64_t matter) {
    rows_[row_at(y, z)].clipped_air = air << 1U;
    rows_[row_at(y, z)].clipped_matter = matter << 1U;
    for (int dy = -1; dy <= 1; ++dy) {
        for (int dz = -1; dz <= 1; ++dz) {
            // A brick that touches only by a corner is three steps away.
            const bool sideways = dy == 0 || dz == 0;
            Row& row = rows_[row_at(y + dy, z + dz)];
            row.near_air |= air << 1U | (sideways ? air | air << 2U : 0);
            row.near_matter |= matter << 1U | (sideways ? matter | matter << 2U : 0);
        }
    }
}

void SurfaceFringe::add_computed(const Brick& brick, std::uint64_t matter_voxels) {
    for (int dy = -1; dy <= 1; ++dy) {
        for (int dz = -1; dz <= 1; ++dz) {
            const std::array<std::uint64_t, 3>& reach = voxels_in_reach[dy + 1][dz + 1];
            Row& row = rows_[row_at(brick.y + dy, brick.z + dz)];
            row.near_air |= reached(~matter_voxels, reach) << brick.x;
            row.near_matter |= reached(matter_voxels, reach) << brick.x;
        }
    }
}

void SurfaceFringe::find(std::vector<Brick>& bricks) const {
    bricks.clear();
    for (int y = 0; y < counts_.y; ++y) {
        for (int z = 0; z < counts_.z; ++z) {
            const Row& row = rows_[row_at(y, z)];
            std::uint64_t needed =
                (row.clipped_air & row.near_matter) | (row.clipped_matter & row.near_air);
            for (; needed != 0; needed &= needed - 1) {
                bricks.emplace_back(std::countr_zero(needed) - 1, y, z);
            }
        }
    }
}

}  // namespace karst::graph
