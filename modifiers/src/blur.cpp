#include "modifiers/src/blur.hpp"

#include <vector>

namespace karst::modifiers {

void blur(const Vec3i& size, std::span<float> distances) {
    std::vector<float> before;
    for (const int stride : {1, size.x * size.z, size.x}) {
        const auto step = static_cast<std::size_t>(stride);
        before.assign(distances.begin(), distances.end());
        for (std::size_t i = 2 * step; i + 2 * step < before.size(); ++i) {
            distances[i] = (before[i - 2 * step] + before[i + 2 * step] +
                            4 * (before[i - step] + before[i + step]) + 6 * before[i]) /
                           16;
        }
    }
}

}  // namespace karst::modifiers
