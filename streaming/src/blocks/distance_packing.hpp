// Stored distances as bytes that compress well; docs/save-format.md has the layout.
#pragma once

#include <string>

#include "streaming/src/blocks/sparse_channel.hpp"

namespace karst::streaming {

inline constexpr std::size_t packed_distance_width = 3;

[[nodiscard]] std::string pack_distances(const SparseChannel& channel);

/// `bytes` holds a packed value for each voxel of the mask. Empty if one is none that the channel
/// of this number may hold.
[[nodiscard]] std::string unpack_distances(const VoxelMask& mask, std::string_view bytes,
                                           std::size_t number);

/// Format 1 has IEEE halves without their subnormals, infinities and NaN. Each converts exactly.
[[nodiscard]] std::string distances_of_halves(std::string_view halves);

}  // namespace karst::streaming
