// From voxels before and after an edit to its patches.
#pragma once

#include <functional>
#include <vector>

#include "core/src/voxel_range.hpp"
#include "karst/core/simd.hpp"
#include "world/src/stored_blocks.hpp"

namespace karst::world {

/// Two buffers of one size that start at `origin`, and the part of them that counts.
struct Difference {
    const VoxelBuffer& before;
    const VoxelBuffer& after;
    Vec3i origin{0};
    VoxelRange range;
    ChannelSet channels;
    /// In these channels, a voxel for which `pins` holds is stored even if it has not changed.
    ChannelSet pinned;
    std::function<bool(const Vec3i&)> pins;
};

class PatchBuilder {
public:
    /// Adds patches for the voxels that differ, and returns their range. No block may be in two
    /// differences.
    VoxelRange add(const Difference& difference, SimdLevel simd, Patches& patches);

    /// Where in the buffers of the last difference air became matter, or matter air.
    [[nodiscard]] std::span<const std::size_t> flips() const { return flips_; }

private:
    template <class T>
    const char* compare(const Channel<T>& before, const Channel<T>& after, std::size_t count);
    const char* compare(const Channel<float>& before, const Channel<float>& after,
                        std::size_t count);
    VoxelRange add_channel(const Difference& difference, std::size_t number, const char* values,
                           bool pins, Patches& patches);

    SimdLevel simd_{};
    std::vector<std::uint8_t> changed_;
    std::vector<std::uint8_t> flipped_;
    std::vector<std::uint16_t> codes_;
    std::vector<std::size_t> flips_;
    std::array<std::vector<float>, 2> spread_;
    std::string values_;
};

}  // namespace karst::world
