// Noise that repeats over the unit square, for textures.
#pragma once

#include <cstdint>
#include <glm/vec2.hpp>

namespace karst::formats {

/// From 0 to 1, and always the same for the same numbers.
[[nodiscard]] float random_share(std::uint32_t index, std::uint32_t seed);

/// Octaves of gradient noise, from about -1 to 1. The first has `cells` bumps along each side, and
/// each further one has twice as many, at `gain` times the height.
[[nodiscard]] float tileable_fractal(const glm::vec2& at, glm::ivec2 cells, int octaves, float gain,
                                     std::uint32_t seed);

/// The square is cut into cells round scattered points.
struct Cell {
    std::uint32_t id = 0;
    glm::vec2 from_point{0};  ///< In widths of a cell.
    float to_border = 0;      ///< About the distance, in the same unit.
};

[[nodiscard]] Cell tileable_cell(const glm::vec2& at, const glm::ivec2& cells, std::uint32_t seed);

}  // namespace karst::formats
