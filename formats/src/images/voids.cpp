// A void should be the mean of its four neighbours, like a membrane stretched across the hole.
// Sweeps that set it so spread the news by only a pixel each. So a copy of half the size is filled
// first, in the same way, and gives the sweeps a start that is nearly right.
#include "formats/src/images/voids.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include "core/src/assert.hpp"

namespace karst::formats {
namespace {

struct HeightGrid {
    int width;
    int height;
    std::span<float> heights;

    /// Beyond the edge, it gives the pixel on the edge.
    [[nodiscard]] float& at(int x, int y) const {
        const auto row = static_cast<std::size_t>(std::clamp(y, 0, height - 1));
        return heights[row * width + std::clamp(x, 0, width - 1)];
    }
};

/// NaN if all are.
float mean_of_known(std::initializer_list<float> heights) {
    double sum = 0;
    int count = 0;
    for (const float height : heights) {
        if (!std::isnan(height)) {
            sum += static_cast<double>(height);
            ++count;
        }
    }
    return count > 0 ? static_cast<float>(sum / count) : std::numeric_limits<float>::quiet_NaN();
}

}  // namespace

void fill_voids(int width, int height, std::span<float> heights) {
    const HeightGrid fine{width, height, heights};
    struct Place {
        std::uint16_t x;
        std::uint16_t y;
    };
    std::vector<Place> voids;
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            if (std::isnan(fine.at(x, y))) {
                voids.push_back({static_cast<std::uint16_t>(x), static_cast<std::uint16_t>(y)});
            }
        }
    }
    KARST_ASSERT(voids.size() < heights.size());
    if (voids.empty()) {
        return;
    }

    std::vector<float> halved(static_cast<std::size_t>((width + 1) / 2) * ((height + 1) / 2));
    const HeightGrid coarse{(width + 1) / 2, (height + 1) / 2, halved};
    for (int y = 0; y < height; y += 2) {
        for (int x = 0; x < width; x += 2) {
            coarse.at(x / 2, y / 2) = mean_of_known(
                {fine.at(x, y), fine.at(x + 1, y), fine.at(x, y + 1), fine.at(x + 1, y + 1)});
        }
    }
    fill_voids(coarse.width, coarse.height, halved);

    for (const auto [x, y] : voids) {
        fine.at(x, y) = coarse.at(x / 2, y / 2);
    }
    // Few voids can afford many sweeps.
    const std::size_t sweeps = std::clamp<std::size_t>(4'000'000 / voids.size(), 6, 64);
    for (std::size_t sweep = 0; sweep < sweeps; ++sweep) {
        for (const auto [x, y] : voids) {
            fine.at(x, y) = mean_of_known(
                {fine.at(x - 1, y), fine.at(x + 1, y), fine.at(x, y - 1), fine.at(x, y + 1)});
        }
    }
}

}  // namespace karst::formats
