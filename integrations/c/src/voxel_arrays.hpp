// Between a VoxelBuffer and C's arrays.
#pragma once

#include "karst/core/channel_set.hpp"
#include "karst/core/voxel_buffer.hpp"
#include "karst/karst.h"

namespace karst::capi {

/// Those that it has an array for.
[[nodiscard]] ChannelSet channels_of(const karst_voxels& arrays);

/// The buffer's own memory, for the host to write to.
[[nodiscard]] karst_voxels arrays_of(VoxelBuffer& buffer, ChannelSet channels);

// The arrays must be as long as the buffer.
void copy_to_arrays(VoxelBuffer& buffer, const karst_voxels& arrays);
void copy_from_arrays(const karst_voxels& arrays, VoxelBuffer& buffer);

}  // namespace karst::capi
