// A heightmap or a mask.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "karst/core/interval.hpp"
#include "karst/core/result.hpp"

namespace karst {

/// One float a pixel, row by row. Immutable.
class Image {
public:
    static constexpr int max_size = 16384;

    /// Fails unless the size passes check_size() and there are that many pixels, all finite.
    [[nodiscard]] static Result<Image> create(int width, int height, std::vector<float> pixels);

    /// Lets a reader refuse an image before it allocates the pixels.
    [[nodiscard]] static Result<> check_size(long long width, long long height);

    [[nodiscard]] int width() const { return levels_.front().width; }
    [[nodiscard]] int height() const { return levels_.front().height; }
    [[nodiscard]] std::span<const float> pixels() const { return pixels_; }

    /// A range that holds the pixels from (x0, y0) to (x1, y1), which must be inside the image.
    /// It takes constant time. It is exact up to 8 pixels a side, and beyond that may take in a
    /// border about a quarter as wide as the rectangle's longer side.
    [[nodiscard]] Interval range(int x0, int y0, int x1, int y1) const;

private:
    /// The range of each square of 2^n pixels a side. Level 0 is the pixels and stores none.
    struct Level {
        int width = 0;
        int height = 0;
        std::vector<Interval> cells;
    };

    Image() = default;
    [[nodiscard]] Interval scan(std::size_t level, int x0, int y0, int x1, int y1) const;

    std::vector<float> pixels_;
    std::vector<Level> levels_;
};

}  // namespace karst
