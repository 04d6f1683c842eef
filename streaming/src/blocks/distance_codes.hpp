// Edited distances are kept as 16-bit floats: finest near the surface, whatever the field's scale.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

#include "karst/core/simd.hpp"

namespace karst::streaming {

/// IEEE half precision without its subnormals, infinities and NaN. The conversion keeps the side
/// of the surface: a negative distance never becomes zero.
[[nodiscard]] constexpr float decode_distance(std::uint16_t code) {
    const std::uint32_t size = code & 0x7fffU;
    return std::bit_cast<float>((code & 0x8000U) << 16U |
                                ((size + (size == 0 ? 0 : 112U << 10U)) << 13U));
}

/// Encodes `after`. Sets a bit in `changed` where its code does not give `before` back, unless it
/// equals `before`; and one in `flipped` where the two lie on different sides of the surface.
/// Bit i is bit i % 8 of byte i / 8. The outputs are written up to the next multiple of 64.
void encode_distances(const float* before, const float* after, std::size_t count,
                      std::uint16_t* codes, std::uint8_t* changed, std::uint8_t* flipped,
                      SimdLevel simd);

}  // namespace karst::streaming
