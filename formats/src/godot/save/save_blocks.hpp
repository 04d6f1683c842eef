// The blocks of godot_voxel's saves, and its region files.
#pragma once

#include <array>
#include <functional>
#include <string>

#include "karst/core/result.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst::formats::godot {

struct SavedChannel {
    std::size_t width = 1;  ///< Bytes a voxel.
    std::string bytes;      ///< One value, or one for each voxel by y, then x, then z.

    [[nodiscard]] bool is_uniform() const { return bytes.size() == width; }
    [[nodiscard]] std::uint64_t operator[](std::size_t index) const;
};

struct SavedBlock {
    enum : std::uint8_t { type, sdf, color, indices, weights, data, channel_count = 8 };

    Vec3i place{0};  ///< In blocks, from the corner of its region.
    Vec3i region_size{0};
    int size = 0;
    std::array<SavedChannel, channel_count> channels;
    int version = 4;
    std::string metadata;  ///< As it is stored, without its size.

    [[nodiscard]] VoxelBuffer to_voxels() const;
};

/// From a compressed container. The block's `size` must be set to the one that is expected.
[[nodiscard]] Result<> read_block(std::string_view container, SavedBlock& block);

[[nodiscard]] Result<> for_each_block(std::string_view region_file,
                                      const std::function<Result<>(const SavedBlock&)>& visit);

}  // namespace karst::formats::godot
