// A block cut into bricks of 4 x 4 x 4 voxels.
#pragma once

#include <algorithm>
#include <cstring>

#include "graph/src/run/aligned_numbers.hpp"
#include "graph/src/run/range.hpp"
#include "karst/core/block_request.hpp"
#include "karst/core/interval.hpp"

namespace karst::graph {

/// A brick's place in its block, counted in bricks.
using Brick = Vec3i;

/// A brick is four layers of one tile, and a tile four rows along x. So each 16 values in a row
/// are close together, which is what noise and bounds want. Where a brick overhangs the block,
/// its last voxels repeat the block's last position.
///
/// In a block that is thinner than a brick, such as a grid of tiles or a slice, that would be most
/// of the work. Its bricks are trimmed to fewer rows or fewer layers, but not both, so that they
/// stay whole vectors.
class BrickGrid {
public:
    static constexpr int side = 4;
    static constexpr std::size_t tile_size = 16;
    static constexpr std::size_t brick_size = 64;

    enum class Fit : std::uint8_t { whole, trimmed };

    /// Coordinates can then be read as the one type that `precision` names.
    void start(const BlockRequest& block, Fit fit, Precision precision);

    /// It is brick_size unless the bricks are trimmed.
    [[nodiscard]] std::size_t values_per_brick() const {
        return static_cast<std::size_t>(layers_) * rows_ * side;
    }

    [[nodiscard]] const Vec3i& counts() const { return counts_; }
    [[nodiscard]] std::size_t tile_count() const { return tile_of({0, 0, counts_.z}); }
    [[nodiscard]] std::size_t tile_of(const Brick& brick) const {
        return static_cast<std::size_t>(brick.z) * counts_.x + brick.x;
    }
    [[nodiscard]] Brick brick_at(std::size_t tile, int layer) const {
        return {static_cast<int>(tile) % counts_.x, layer, static_cast<int>(tile) / counts_.x};
    }

    /// The world coordinate of a voxel of the block along an axis.
    template <class Number>
    [[nodiscard]] Number coordinate(int axis, int voxel) const {
        const int inside = std::min(voxel, block_.size[axis] - 1);
        return static_cast<Number>(block_.origin[axis] + inside * (1 << block_.lod));
    }

    /// The coordinates that the bricks at one place along an axis cover.
    template <class Number>
    [[nodiscard]] RangeOf<Number> extent(int axis, int brick) const {
        return {coordinate<Number>(axis, brick * side),
                coordinate<Number>(axis, brick * side + side - 1)};
    }

    /// The 16 x or z coordinates of a brick's tile.
    template <class Number>
    [[nodiscard]] const Number* tile_coordinates(int axis, const Brick& brick) const {
        return tiles_.of<Number>().data() + (axis == 0 ? brick.x : counts_.x + brick.z) * tile_size;
    }

    /// The extent of every tile along x or z.
    template <class Number>
    [[nodiscard]] RangeOperand tile_extents(int axis) const {
        const Number* const min = extents_.of<Number>().data() + axis * whole_vectors(tile_count());
        return {Operand::array(min), Operand::array(min + whole_vectors(tile_count()))};
    }

    /// Writes the y of each voxel of a brick, and returns the end.
    template <class Number>
    Number* write_heights(const Brick& brick, Number* values) const {
        for (int y = 0; y < layers_; ++y) {
            const auto height = coordinate<Number>(1, brick.y * side + y);
            if (rows_ == side) {
                values = std::fill_n(values, tile_size, height);  // A fixed count is one move.
            } else {
                values = std::fill_n(values, rows_ * side, height);
            }
        }
        return values;
    }

    /// Repeats a tile in each layer of a trimmed brick.
    template <class Number>
    void stack_trimmed(const Number* tile, Number* values) const {
        for (int y = 0; y < layers_; ++y) {
            for (int z = 0; z < rows_; ++z) {
                std::memcpy(values, tile + std::ptrdiff_t{z} * side, side * sizeof(Number));
                values += side;
            }
        }
    }

    /// Copies a brick's values into an array of the block.
    template <class T>
    void store(const Brick& brick, const T* values, T* voxels) const {
        const Vec3i first = brick * side;
        const Vec3i size = block_.size;
        const Vec3i left = size - first;
        const auto row_stride = static_cast<std::size_t>(size.x);
        const std::size_t layer_stride = row_stride * size.z;
        T* const corner = voxels + first.y * layer_stride + first.z * row_stride + first.x;
        const auto copy_rows = [&](int layers, int rows, int rows_held, auto length) {
            for (int y = 0; y < layers; ++y) {
                for (int z = 0; z < rows; ++z) {
                    std::memcpy(corner + y * layer_stride + z * row_stride,
                                values + (y * rows_held + z) * side, length * sizeof(T));
                }
            }
        };
        // A length that is known when compiling makes each row one or two moves.
        const int layers = std::min(left.y, side);
        const int rows = std::min(left.z, side);
        if (left.x >= side && layers == side && rows == side) {
            copy_rows(side, side, side, std::integral_constant<int, side>{});
        } else if (left.x >= side) {
            copy_rows(layers, rows, rows_, std::integral_constant<int, side>{});
        } else if (left.x == side - 1) {
            copy_rows(layers, rows, rows_, std::integral_constant<int, side - 1>{});
        } else {
            copy_rows(layers, rows, rows_, left.x);
        }
    }

    /// Gives each brick of a layer one value, in an array of the block.
    template <class T>
    void fill_layer(int layer, const T* by_tile, T* voxels) const {
        const Vec3i size = block_.size;
        const auto row_length = static_cast<std::size_t>(size.x);
        const std::size_t slice_length = row_length * size.z;
        T* const slice = voxels + slice_length * side * layer;
        const int slices = std::min(size.y - layer * side, side);
        if (std::equal(by_tile + 1, by_tile + tile_count(), by_tile)) {
            // Copying uses the processor's widest vectors, and filling only the narrowest.
            const std::size_t length = slice_length * slices;
            std::fill_n(slice, row_length, by_tile[0]);
            for (std::size_t done = row_length; done < length; done *= 2) {
                std::copy_n(slice, std::min(done, length - done), slice + done);
            }
            return;
        }
        for (int z = 0; z < size.z; ++z) {
            T* const row = slice + z * row_length;
            if (z % side != 0) {
                std::copy_n(row - row_length, row_length, row);
                continue;
            }
            const T* const tiles = by_tile + tile_of({0, 0, z / side});
            for (std::size_t x = 0; x < row_length; ++x) {
                row[x] = tiles[x / side];
            }
        }
        for (int y = 1; y < slices; ++y) {
            std::copy_n(slice, slice_length, slice + y * slice_length);
        }
    }

private:
    template <class Number>
    void write_coordinates();

    BlockRequest block_;
    Vec3i counts_{0};
    int layers_ = side;  ///< In each brick.
    int rows_ = side;    ///< In each layer of a brick.
    AlignedStorage tiles_;
    AlignedStorage extents_;
};

}  // namespace karst::graph
