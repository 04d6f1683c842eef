#include "integrations/c/src/voxel_arrays.hpp"

#include <cstring>

namespace karst::capi {
namespace {

static_assert(sizeof(MaterialBlend) == 8 && sizeof(Color) == 4);

template <class T>
void copy_channel(const T* from, T* to, std::size_t count) {
    if (from != nullptr && to != nullptr) {
        std::memcpy(to, from, count * sizeof(T));
    }
}

void copy_arrays(const karst_voxels& from, const karst_voxels& to, std::size_t voxels) {
    copy_channel(from.sdf, to.sdf, voxels);
    copy_channel(from.type, to.type, voxels);
    copy_channel(from.materials, to.materials, voxels * sizeof(MaterialBlend));
    copy_channel(from.color, to.color, voxels * sizeof(Color));
    copy_channel(from.data, to.data, voxels);
}

}  // namespace

ChannelSet channels_of(const karst_voxels& arrays) {
    return {arrays.sdf != nullptr, arrays.type != nullptr, arrays.materials != nullptr,
            arrays.color != nullptr, arrays.data != nullptr};
}

karst_voxels arrays_of(VoxelBuffer& buffer, ChannelSet channels) {
    const auto array = [](bool is_wanted, auto& channel) {
        return is_wanted ? channel.edit().data() : nullptr;
    };
    return {array(channels.sdf, buffer.sdf), array(channels.type, buffer.type),
            reinterpret_cast<std::uint8_t*>(array(channels.materials, buffer.materials)),
            reinterpret_cast<std::uint8_t*>(array(channels.color, buffer.color)),
            array(channels.data, buffer.data)};
}

void copy_to_arrays(VoxelBuffer& buffer, const karst_voxels& arrays) {
    copy_arrays(arrays_of(buffer, channels_of(arrays)), arrays, buffer.voxel_count());
}

void copy_from_arrays(const karst_voxels& arrays, VoxelBuffer& buffer) {
    copy_arrays(arrays, arrays_of(buffer, channels_of(arrays)), buffer.voxel_count());
}

}  // namespace karst::capi
