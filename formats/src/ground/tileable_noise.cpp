#include "formats/src/ground/tileable_noise.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace karst::formats {
namespace {

std::uint32_t scrambled(std::uint32_t index, std::uint32_t seed) {
    std::uint32_t bits = (index + seed * 0x632be5abU) * 0x9e3779b1U;
    bits = (bits ^ bits >> 15U) * 0x2c1b3c6dU;
    return bits ^ bits >> 14U;
}

/// The same for corners that are a whole square apart. It may be up to one square outside.
std::uint32_t corner_id(const glm::ivec2& corner, const glm::ivec2& cells) {
    const auto wrapped = [](int index, int count) {
        return index < 0 ? index + count : (index >= count ? index - count : index);
    };
    return static_cast<std::uint32_t>(wrapped(corner.x, cells.x) +
                                      cells.x * wrapped(corner.y, cells.y));
}

/// From 0 to 1 on each axis.
glm::vec2 random_pair(std::uint32_t index, std::uint32_t seed) {
    const std::uint32_t bits = scrambled(index, seed);
    return glm::vec2(bits & 0xffffU, bits >> 16U) * (1.0F / 65535);
}

float gradient_noise(const glm::vec2& at, const glm::ivec2& cells, std::uint32_t seed) {
    const glm::vec2 scaled = at * glm::vec2(cells);
    const glm::ivec2 low(scaled);
    const glm::vec2 within = scaled - glm::vec2(low);
    const auto slope_at = [&](const glm::ivec2& step) {
        const glm::vec2 gradient = 2.0F * random_pair(corner_id(low + step, cells), seed) - 1.0F;
        return glm::dot(gradient, within - glm::vec2(step));
    };
    const glm::vec2 share = within * within * (3.0F - 2.0F * within);
    return 2 * glm::mix(glm::mix(slope_at({0, 0}), slope_at({1, 0}), share.x),
                        glm::mix(slope_at({0, 1}), slope_at({1, 1}), share.x), share.y);
}

}  // namespace

float random_share(std::uint32_t index, std::uint32_t seed) {
    return random_pair(index, seed).y;
}

float tileable_fractal(const glm::vec2& at, glm::ivec2 cells, int octaves, float gain,
                       std::uint32_t seed) {
    float sum = 0;
    float height = 1;
    glm::vec2 shifted = at;
    for (int octave = 0; octave < octaves; ++octave) {
        // Gradient noise is 0 at its lattice's corners, so no two octaves may share them.
        shifted = glm::fract(shifted + glm::vec2(0.377F, 0.613F));
        sum += height * gradient_noise(shifted, cells, 16 * seed + octave);
        cells *= 2;
        height *= gain;
    }
    return sum;
}

Cell tileable_cell(const glm::vec2& at, const glm::ivec2& cells, std::uint32_t seed) {
    const glm::vec2 scaled = glm::fract(at) * glm::vec2(cells);
    Cell nearest;
    float least = 100;  // These two are squares of distances.
    float second_least = 100;
    for (int neighbour = 0; neighbour < 9; ++neighbour) {
        const glm::ivec2 corner = glm::ivec2(scaled) + glm::ivec2(neighbour % 3, neighbour / 3) - 1;
        const std::uint32_t id = corner_id(corner, cells);
        const glm::vec2 from_point = scaled - glm::vec2(corner) - random_pair(id, seed);
        const float square = glm::dot(from_point, from_point);
        second_least = std::min(second_least, std::max(square, least));
        if (square < least) {
            least = square;
            nearest = {id, from_point};
        }
    }
    nearest.to_border = (std::sqrt(second_least) - std::sqrt(least)) / 2;
    return nearest;
}

}  // namespace karst::formats
