// The edited voxels of one channel of one block.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string>

#include "core/src/bytes.hpp"
#include "core/src/voxel_range.hpp"
#include "karst/streaming/store.hpp"
#include "streaming/src/blocks/stored_channels.hpp"

namespace karst::streaming {

inline constexpr int block_shift = 4;
inline constexpr int block_voxels = 1 << 3 * block_shift;
static_assert(stored_block_size == 1 << block_shift);

/// Voxels are numbered as in a VoxelBuffer: by y, then z, then x.
[[nodiscard]] constexpr int voxel_number(const Vec3i& voxel) {
    return ((voxel.y & 15) << 8) + ((voxel.z & 15) << 4) + (voxel.x & 15);
}

[[nodiscard]] constexpr Vec3i numbered_voxel(int number) {
    return {number & 15, number >> 8, number >> 4 & 15};
}

[[nodiscard]] constexpr std::size_t count_bits(std::uint64_t bits) {
    return static_cast<std::size_t>(std::popcount(bits));
}

/// Calls `visit(first, count)` for each run of set bits.
template <class Visit>
void for_each_run(std::uint64_t bits, const Visit& visit) {
    while (bits != 0) {
        const int first = std::countr_zero(bits);
        visit(first, std::countr_one(bits >> first));
        bits &= bits + (std::uint64_t{1} << first);
    }
}

/// A bit for each voxel.
struct VoxelMask {
    std::array<std::uint64_t, block_voxels / 64> words{};

    /// The 16 voxels along x that start at `first`.
    [[nodiscard]] std::uint64_t row(int first) const {
        return words[first / 64] >> first % 64 & 0xffffU;
    }
    [[nodiscard]] bool has(int voxel) const { return (words[voxel / 64] >> voxel % 64 & 1U) != 0; }
    void set(int first, std::uint64_t bits = 1) { words[first / 64] |= bits << first % 64; }

    [[nodiscard]] bool empty() const {
        return std::all_of(words.begin(), words.end(),
                           [](std::uint64_t word) { return word == 0; });
    }
    [[nodiscard]] std::size_t count() const;

    friend bool operator==(const VoxelMask&, const VoxelMask&) = default;
};

/// Calls `visit(rank, count, first_voxel)` for each run along x that a mask has in a part of its
/// block. A voxel's rank is the number of those before it in the mask.
template <class Visit>
void for_each_run_in(const VoxelMask& mask, const VoxelRange& part, const Visit& visit) {
    if (part.empty()) {
        return;
    }
    const std::uint64_t skipped = (std::uint64_t{1} << part.first.x) - 1;
    const std::uint64_t columns = ((std::uint64_t{2} << part.last.x) - 1) & ~skipped;
    std::size_t next_layer = 0;
    for (int y = 0; y <= part.last.y; ++y) {
        const std::uint64_t* const words = &mask.words[std::size_t{4} * y];
        std::size_t next_row = next_layer;
        next_layer += count_bits(words[0]) + count_bits(words[1]) + count_bits(words[2]) +
                      count_bits(words[3]);
        for (int z = 0; y >= part.first.y && z <= part.last.z && next_row < next_layer; ++z) {
            const std::uint64_t row = mask.row(voxel_number({0, y, z}));
            if (z >= part.first.z) {
                std::size_t rank = next_row + count_bits(row & skipped);
                for_each_run(row & columns, [&](int x, int count) {
                    visit(rank, count, Vec3i(x, y, z));
                    rank += count;
                });
            }
            next_row += count_bits(row);
        }
    }
}

/// Gathers the values of one channel of a block, run by run.
class PackedValues {
public:
    PackedValues() {}  // Leaves the buffer as it is: clearing it would take longer than filling it.

    /// Appends `count` bytes, and moves `from` past them. It may read on up to `end`.
    void take(const char*& from, const char* end, std::size_t count) {
        // Most runs are short, and one fixed move is faster than choosing among several.
        if (count <= stride && end - from >= std::ptrdiff_t{stride}) {
            std::memcpy(&bytes_[size_], from, stride);
        } else {
            std::memcpy(&bytes_[size_], from, count);
        }
        from += count;
        size_ += count;
    }

    [[nodiscard]] std::string_view bytes() const { return {bytes_.data(), size_}; }

private:
    static constexpr std::size_t stride = 64;

    std::size_t size_ = 0;
    std::array<char, std::size_t{block_voxels} * widest_channel + stride> bytes_;
};

struct SparseChannel {
    VoxelMask mask;
    std::string values;  ///< Of the voxels in the mask, in order.

    template <class T>
    [[nodiscard]] T at(std::size_t rank) const {
        T value;
        std::memcpy(static_cast<void*>(&value), &values[rank * sizeof(T)], sizeof(T));
        return value;
    }

    /// The voxel must come after all that it has.
    template <class T>
    void append(int voxel, const T& value) {
        mask.set(voxel);
        append_bytes(values, value);
    }

    friend bool operator==(const SparseChannel&, const SparseChannel&) = default;
};

/// The voxels in `touched` lose their values, and those in `put`, which are among them, get new.
struct ChannelPatch {
    VoxelMask touched;
    SparseChannel put;
};

/// Writes the channel as patched to `result`, and to `undo`, if given, the patch that leads back.
void apply_patch(const SparseChannel& channel, const ChannelPatch& patch, std::size_t width,
                 SparseChannel& result, ChannelPatch* undo = nullptr);

/// What the patches of up to eight blocks do to the block of the next coarser LOD, which holds
/// every other voxel. They are in the order of child_of(). Null stands for no change.
[[nodiscard]] std::unique_ptr<ChannelPatch> coarsened(
    const std::array<const ChannelPatch*, 8>& children, std::size_t width);

/// The part of a patch that falls on voxels outside `taken`.
[[nodiscard]] ChannelPatch sparing(const ChannelPatch& patch, const VoxelMask& taken,
                                   std::size_t width);

}  // namespace karst::streaming
