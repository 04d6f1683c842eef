// Doing the same to every channel of a voxel buffer.
#pragma once

#include "karst/core/channel_set.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst {

inline constexpr std::size_t channel_count = 5;

/// Calls `visit(number, member)` for each channel in the set, with a pointer to its member of
/// VoxelBuffer. Saves store these numbers.
template <class Visit>
void for_each_channel(ChannelSet channels, const Visit& visit) {
    const auto visit_if = [&](bool wanted, std::size_t number, auto member) {
        if (wanted) {
            visit(number, member);
        }
    };
    visit_if(channels.sdf, 0, &VoxelBuffer::sdf);
    visit_if(channels.type, 1, &VoxelBuffer::type);
    visit_if(channels.materials, 2, &VoxelBuffer::materials);
    visit_if(channels.color, 3, &VoxelBuffer::color);
    visit_if(channels.data, 4, &VoxelBuffer::data);
}

/// Copies `size` voxels, from `from` in one buffer to `to` in another.
inline void copy_voxels(const VoxelBuffer& source, const Vec3i& from, const Vec3i& size,
                        VoxelBuffer& target, const Vec3i& to, ChannelSet channels) {
    for_each_channel(channels, [&](std::size_t /*number*/, auto member) {
        const auto& in = source.*member;
        auto& out = target.*member;
        if (in.is_uniform() && (size == target.size() || (out.is_uniform() && in[0] == out[0]))) {
            out.fill(in[0]);
            return;
        }
        auto* const voxels = (size == target.size() ? out.overwrite() : out.edit()).data();
        for (int y = 0; y < size.y; ++y) {
            for (int z = 0; z < size.z; ++z) {
                auto* const row = voxels + target.index(to + Vec3i(0, y, z));
                if (in.is_uniform()) {
                    std::fill_n(row, size.x, in[0]);
                } else {
                    std::copy_n(&in.array()[source.index(from + Vec3i(0, y, z))], size.x, row);
                }
            }
        }
    });
}

}  // namespace karst
