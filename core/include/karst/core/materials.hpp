// The materials and the colour of a voxel or a vertex.
#pragma once

#include <array>
#include <cstdint>

namespace karst {

/// Up to four of the 256 materials, and how much of each.
///
/// The weights sum to 255. A slot of weight 0 repeats a material that is in use, so a shader
/// never samples one that is not there.
struct MaterialBlend {
    std::array<std::uint8_t, 4> indices{0, 0, 0, 0};
    std::array<std::uint8_t, 4> weights{255, 0, 0, 0};

    [[nodiscard]] static constexpr MaterialBlend only(std::uint8_t material) {
        return {{material, material, material, material}, {255, 0, 0, 0}};
    }

    /// The share of one material, from 0 to 255.
    [[nodiscard]] constexpr int weight_of(std::uint8_t material) const {
        int sum = 0;
        for (std::size_t slot = 0; slot < indices.size(); ++slot) {
            sum += indices[slot] == material ? weights[slot] : 0;
        }
        return sum;
    }

    friend bool operator==(const MaterialBlend&, const MaterialBlend&) = default;
};

/// In sRGB.
struct Color {
    std::uint8_t red = 255;
    std::uint8_t green = 255;
    std::uint8_t blue = 255;
    std::uint8_t alpha = 255;

    friend bool operator==(const Color&, const Color&) = default;
};

}  // namespace karst
