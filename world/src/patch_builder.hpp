// From voxels before and after an edit to its patches.
#pragma once

#include <functional>
#include <vector>

#include "core/src/voxel_range.hpp"
#include "karst/core/simd.hpp"
#include "modifiers/src/stroke.hpp"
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
    modifiers::Writing writing = modifiers::Writing::ground;
    bool is_blocky = false;

    // For Writing::bounds, of the same size.
    const Channel<float>* ground = nullptr;
    std::span<const float> rise;
    const Channel<float>* upper_bounds = nullptr;  ///< Those that there are; else far_distance.
};

class PatchBuilder {
public:
    /// Voxels that follow each other in a buffer.
    struct Run {
        std::size_t first = 0;
        std::size_t count = 0;
    };

    /// Adds patches for the voxels that differ, and returns their range. No block may be in two
    /// differences.
    VoxelRange add(const Difference& difference, SimdLevel simd, Patches& patches);

    /// Where in the buffers of the last difference air became matter, or matter air.
    [[nodiscard]] std::span<const Run> flips() const { return flips_; }

private:
    /// A bit for each voxel of the buffers.
    using Bits = std::vector<std::uint8_t>;

    template <class T>
    VoxelRange add_values(const Difference& difference, std::size_t number,
                          const Channel<T>& before, const Channel<T>& after, Patches& patches);
    VoxelRange add_values(const Difference& difference, std::size_t number,
                          const Channel<float>& before, const Channel<float>& after,
                          Patches& patches);
    void add_pins(const Difference& difference);
    void split_into_bounds(const Difference& difference);
    void list_flips(const Difference& difference);

    SimdLevel simd_{};
    bool pins_ = false;  ///< In the channel at hand.
    Bits changed_;
    Bits flipped_;
    Bits raised_;
    std::vector<float> distances_;
    std::vector<Run> flips_;
    std::array<std::vector<float>, 3> spread_;
    std::string values_;
};

}  // namespace karst::world
