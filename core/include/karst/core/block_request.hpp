// A box of voxels to generate.
#pragma once

#include <cstdint>

#include "karst/core/channel_set.hpp"
#include "karst/core/coordinates.hpp"

namespace karst {

/// How much of a block's distances the caller needs.
enum class Detail : std::uint8_t {
    /// Every value is true.
    exact,
    /// Enough to mesh, and much faster. Every sign is true. Where two neighbours along an axis
    /// differ in sign, their distances and materials are true, and so are the distances of their
    /// six neighbours each. Elsewhere a distance may be ±far_distance, and materials anything.
    surface,
};

/// The voxels at `origin + (i << lod)`, for `i` from 0 up to `size` on each axis.
struct BlockRequest {
    Vec3i origin{0};
    Vec3i size{32};
    int lod = 0;
    Detail detail = Detail::exact;
    ChannelSet channels = ChannelSet::all();  ///< The others may be left as air.

    [[nodiscard]] Vec3i position(const Vec3i& voxel) const { return origin + voxel * (1 << lod); }
};

}  // namespace karst
