// Edited distances are floats that are cut to 11 bits: finest near the surface, at any scale.
//
// The lowest bit marks a bound as *firm*. A density levels off a little way from its surface, and
// there a plain bound could not give a new surface its slope: "at least -2" does nothing to a field
// that never goes below -1. A firm bound is the voxel's value for as long as the ground is on the
// same side of the surface. So it, too, never turns air into matter that was not added, or matter
// into air that was not removed.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "karst/core/simd.hpp"

namespace karst::streaming {

inline constexpr float largest_stored_distance = 0x1p99F;  ///< Just below far_distance.
inline constexpr float smallest_stored_distance = 0x1p-99F;

/// It keeps the side of the surface: a negative distance never becomes zero. It may not be NaN.
[[nodiscard]] constexpr float stored_distance(float distance) {
    const bool is_matter = distance < 0;
    const float size = std::min(is_matter ? -distance : distance, largest_stored_distance);
    if (size < smallest_stored_distance) {
        return is_matter ? -smallest_stored_distance : 0;
    }
    const auto rounded =
        std::bit_cast<float>((std::bit_cast<std::uint32_t>(size) + 0x1000U) & ~0x1fffU);
    return is_matter ? -rounded : rounded;
}

[[nodiscard]] constexpr bool is_firm(float bound) {
    return (std::bit_cast<std::uint32_t>(bound) & 1U) != 0;
}

[[nodiscard]] constexpr float value_of(float bound) {
    return std::bit_cast<float>(std::bit_cast<std::uint32_t>(bound) & ~1U);
}

/// The voxels of an edit. All arrays have one length.
struct DistanceChange {
    const float* ground = nullptr;  ///< Without the built layer.
    const float* before = nullptr;
    const float* after = nullptr;
    const float* rise = nullptr;  ///< Above 0 where the edit takes matter away.
};

/// Bit i of a set is bit i % 8 of byte i / 8. All are written up to the next multiple of 64.
struct EncodedDistances {
    float* values = nullptr;          ///< As they are to be stored.
    std::uint8_t* changed = nullptr;  ///< Where neither that nor `after` is the same as `before`.
    std::uint8_t* flipped = nullptr;  ///< Where air became matter, or matter air.
    std::uint8_t* raised = nullptr;   ///< Where `rise` is above 0.
};

void encode_distances(const DistanceChange& change, std::size_t count, const EncodedDistances& out,
                      SimdLevel simd);

enum class Bound : std::uint8_t { at_least, at_most };

/// Applies packed bounds to some rows of a buffer.
struct BoundRows {
    /// A stretch of bounds, and the voxel of the buffer that the first is for.
    struct Run {
        std::uint32_t voxel;
        std::uint16_t first;
        std::uint16_t count;
    };

    const char* bounds = nullptr;
    const Run* runs = nullptr;
    std::size_t run_count = 0;
};

void apply_bounds(Bound kind, const BoundRows& rows, float* distances, SimdLevel simd);

}  // namespace karst::streaming
