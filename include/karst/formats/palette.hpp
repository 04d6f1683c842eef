// What materials look like in pictures and exported files.
#pragma once

#include <string>
#include <vector>

#include "karst/core/coordinates.hpp"
#include "karst/core/materials.hpp"

namespace karst {

struct Material {
    std::string name;
    Vec3 color{0.5F};  ///< Linear red, green and blue, from 0 to 1.
};

/// From sRGB, as colour pickers give it.
[[nodiscard]] Vec3 to_linear(const Color& color);

struct Palette {
    std::vector<Material> materials;  ///< By index. Those past the end get colours of their own.

    [[nodiscard]] Vec3 color_of(std::uint8_t material) const;
    [[nodiscard]] Vec3 color_of(const MaterialBlend& blend) const;
};

}  // namespace karst
