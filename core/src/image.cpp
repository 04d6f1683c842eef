#include "karst/core/image.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/fail.hpp"

namespace karst {

Result<> Image::check_size(long long width, long long height) {
    return public_call([&]() -> Result<> {
        if (width < 1 || height < 1 || width > max_size || height > max_size) {
            return fail("the image is ", width, " by ", height, " pixels; use 1 to ", max_size,
                        " a side");
        }
        return {};
    });
}

Result<Image> Image::create(int width, int height, std::vector<float> pixels) {
    return public_call([&]() -> Result<Image> {
        KARST_TRY(check_size(width, height));
        if (pixels.size() != static_cast<std::size_t>(width) * height) {
            return fail("the image is ", width, " by ", height, " but has ", pixels.size(),
                        " pixels; give it ", width * height);
        }
        const auto bad = std::find_if(pixels.begin(), pixels.end(),
                                      [](float pixel) { return !std::isfinite(pixel); });
        if (bad != pixels.end()) {
            const auto at = bad - pixels.begin();
            return fail("pixel ", at % width, ',', at / width, " is ", *bad,
                        "; replace such pixels with finite values");
        }

        Image image;
        image.pixels_ = std::move(pixels);
        image.levels_.push_back({width, height, {}});
        while (width > 1 || height > 1) {
            const std::size_t finer = image.levels_.size() - 1;
            Level level{(width + 1) / 2, (height + 1) / 2, {}};
            level.cells.reserve(static_cast<std::size_t>(level.width) * level.height);
            for (int y = 0; y < height; y += 2) {
                for (int x = 0; x < width; x += 2) {
                    level.cells.push_back(image.scan(finer, x, y, std::min(x + 1, width - 1),
                                                     std::min(y + 1, height - 1)));
                }
            }
            width = level.width;
            height = level.height;
            image.levels_.push_back(std::move(level));
        }
        return image;
    });
}

Interval Image::range(int x0, int y0, int x1, int y1) const {
    const StandardFloats standard_floats;
    constexpr int most_cells_a_side = 8;
    std::size_t level = 0;
    while (std::max(x1 - x0, y1 - y0) >= most_cells_a_side) {
        x0 /= 2;
        y0 /= 2;
        x1 /= 2;
        y1 /= 2;
        ++level;
    }
    return scan(level, x0, y0, x1, y1);
}

Interval Image::scan(std::size_t level, int x0, int y0, int x1, int y1) const {
    const Level& grid = levels_[level];
    Interval all = Interval::empty();
    for (int y = y0; y <= y1; ++y) {
        for (int x = x0; x <= x1; ++x) {
            const std::size_t at = static_cast<std::size_t>(y) * grid.width + x;
            const Interval cell = level == 0 ? Interval{pixels_[at], pixels_[at]} : grid.cells[at];
            all = all.joined(cell);
        }
    }
    return all;
}

}  // namespace karst
