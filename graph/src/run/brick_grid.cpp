#include "graph/src/run/brick_grid.hpp"

namespace karst::graph {

void BrickGrid::start(const BlockRequest& block, Fit fit, Precision precision) {
    block_ = block;
    counts_ = (block.size + (side - 1)) / side;
    layers_ = side;
    rows_ = side;
    if (fit == Fit::trimmed && block.size.z < side) {
        rows_ = block.size.z;
    } else if (fit == Fit::trimmed && block.size.y < side) {
        layers_ = block.size.y;
    }

    if (precision == Precision::doubles) {
        write_coordinates<double>();
    } else {
        write_coordinates<float>();
    }
}

template <class Number>
void BrickGrid::write_coordinates() {
    // The x of each column of tiles, and then the z of each row of them.
    Number* tile =
        tiles_.of<Number>().make_room(static_cast<std::size_t>(counts_.x + counts_.z) * tile_size);
    for (int x = 0; x < counts_.x; ++x) {
        for (int i = 0; i < side * side; ++i) {
            *tile++ = coordinate<Number>(0, x * side + i % side);
        }
    }
    for (int z = 0; z < counts_.z * side; ++z) {
        tile = std::fill_n(tile, side, coordinate<Number>(2, z));
    }

    // Four arrays by tile: the least and the greatest x, and the least and the greatest z.
    const std::size_t stride = whole_vectors(tile_count());
    Number* extents = extents_.of<Number>().make_room(4 * stride);
    for (int z = 0; z < counts_.z; ++z) {
        const RangeOf<Number> along_z = extent<Number>(2, z);
        for (int x = 0; x < counts_.x; ++x, ++extents) {
            const RangeOf<Number> along_x = extent<Number>(0, x);
            extents[0] = along_x.min;
            extents[stride] = along_x.max;
            extents[2 * stride] = along_z.min;
            extents[3 * stride] = along_z.max;
        }
    }
}

}  // namespace karst::graph
