#include "graph/src/kernels/image_bounds.hpp"

#include <algorithm>
#include <array>

namespace karst::graph {
namespace {

/// The one or two stretches of an axis that the pixels from `first` to `last` fall on.
struct Stretches {
    std::array<std::pair<int, int>, 2> ends;
    std::size_t count = 1;
};

Stretches stretches_of(int first, int last, int size, ImageEdge edge) {
    last = std::max(first, last);
    if (edge == ImageEdge::clamp) {
        return {{{{std::clamp(first, 0, size - 1), std::clamp(last, 0, size - 1)}}}};
    }
    if (std::int64_t{last} - first >= size - 1) {
        return {{{{0, size - 1}}}};
    }
    const int start = (first % size + size) % size;
    const int end = start + (last - first);
    if (end < size) {
        return {{{{start, end}}}};
    }
    return {{{{start, size - 1}, {0, end - size}}}, 2};
}

}  // namespace

Interval image_bounds(const Image& image, ImageEdge edge, const PixelRectangle& area) {
    const Stretches columns = stretches_of(area.x0, area.x1, image.width(), edge);
    const Stretches rows = stretches_of(area.y0, area.y1, image.height(), edge);
    Interval all = Interval::empty();
    for (std::size_t row = 0; row < rows.count; ++row) {
        for (std::size_t column = 0; column < columns.count; ++column) {
            const auto [x0, x1] = columns.ends[column];
            const auto [y0, y1] = rows.ends[row];
            all = all.joined(image.range(x0, y0, x1, y1));
        }
    }
    return all;
}

}  // namespace karst::graph
