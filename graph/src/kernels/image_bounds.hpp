// The range of an image over a rectangle that may leave it.
#pragma once

#include "graph/src/tape/resource.hpp"

namespace karst::graph {

/// Both corners are included.
struct PixelRectangle {
    int x0 = 0;
    int y0 = 0;
    int x1 = 0;
    int y1 = 0;
};

/// A rectangle whose corners are the wrong way round counts as its first row or column.
[[nodiscard]] Interval image_bounds(const Image& image, ImageEdge edge, const PixelRectangle& area);

}  // namespace karst::graph
