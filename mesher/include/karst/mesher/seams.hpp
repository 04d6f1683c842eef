// Where a chunk meets finer ones.
#pragma once

#include <array>
#include <cstdint>

#include "karst/core/coordinates.hpp"

namespace karst {

/// The faces, edges and corners of a chunk that touch chunks of the next finer LOD. The coarse
/// chunk closes the seam: there it follows the finer lattice.
///
/// A side is named by the step to the neighbour beyond it: {1, 0, 0} is a face, {1, 0, -1} an edge,
/// and {1, 1, -1} a corner.
class Seams {
public:
    /// The six faces, then the twelve edges.
    static constexpr std::array<Vec3i, 18> sides{{{-1, 0, 0},
                                                  {1, 0, 0},
                                                  {0, -1, 0},
                                                  {0, 1, 0},
                                                  {0, 0, -1},
                                                  {0, 0, 1},
                                                  {0, -1, -1},
                                                  {0, -1, 1},
                                                  {0, 1, -1},
                                                  {0, 1, 1},
                                                  {-1, 0, -1},
                                                  {-1, 0, 1},
                                                  {1, 0, -1},
                                                  {1, 0, 1},
                                                  {-1, -1, 0},
                                                  {-1, 1, 0},
                                                  {1, -1, 0},
                                                  {1, 1, 0}}};

    /// A corner is a single voxel. It matters where that voxel is matter at one LOD and air at the
    /// other: near edits, and with a generator that depends on the LOD.
    static constexpr std::array<Vec3i, 8> corners{{{-1, -1, -1},
                                                   {1, -1, -1},
                                                   {-1, -1, 1},
                                                   {1, -1, 1},
                                                   {-1, 1, -1},
                                                   {1, 1, -1},
                                                   {-1, 1, 1},
                                                   {1, 1, 1}}};

    /// Whether `part` is `side` itself, or one of its edges or corners.
    [[nodiscard]] static constexpr bool lies_on(const Vec3i& part, const Vec3i& side) {
        return (side.x == 0 || side.x == part.x) && (side.y == 0 || side.y == part.y) &&
               (side.z == 0 || side.z == part.z);
    }

    /// Adds one of `sides` or `corners`. It brings its own edges and corners with it.
    constexpr void add(const Vec3i& side) {
        for (const Vec3i& part : sides) {
            bits_ |= lies_on(part, side) ? bit(part) : 0;
        }
        for (const Vec3i& part : corners) {
            bits_ |= lies_on(part, side) ? bit(part) : 0;
        }
    }

    [[nodiscard]] constexpr bool has(const Vec3i& side) const { return (bits_ & bit(side)) != 0; }
    [[nodiscard]] constexpr bool empty() const { return bits_ == 0; }

    friend bool operator==(const Seams&, const Seams&) = default;

private:
    static constexpr std::uint32_t bit(const Vec3i& side) {
        return 1U << (side.x + 3 * side.y + 9 * side.z + 13);
    }

    std::uint32_t bits_ = 0;
};

}  // namespace karst
