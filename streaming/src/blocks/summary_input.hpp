// The finer voxels that a summary is made from, spread out for random access.
#pragma once

#include <span>
#include <vector>

#include "core/src/assert.hpp"
#include "streaming/src/blocks/summary.hpp"

namespace karst::streaming {

struct SummaryInput {
    VoxelRange coarse;         ///< The voxels to work out, all in one block.
    bool is_of_lod_0 = false;  ///< Whether the finer voxels are edits, and not summaries.
    KeyedBlocks blocks;        ///< The finer ones that have built voxels.

    [[nodiscard]] VoxelRange fine() const {
        return VoxelRange{coarse.first * 2, coarse.last * 2}.expanded(summary_reach);
    }

    [[nodiscard]] bool has(stored::Channel number) const {
        return std::any_of(blocks.begin(), blocks.end(), [&](const auto& block) {
            return block.second->channels[number] != nullptr;
        });
    }

    /// Calls `visit(voxel, value)` for each value of a channel in fine().
    template <class T, class Visit>
    void for_each_value(stored::Channel number, const Visit& visit) const {
        for (const auto& [key, block] : blocks) {
            const SparseChannel* const channel = block->channels[number].get();
            if (channel == nullptr) {
                continue;
            }
            const Vec3i origin = key.index * stored_block_size;
            const VoxelRange part = VoxelRange::cube(key.index, block_shift) & fine();
            for_each_run_in(channel->mask, part.moved(-origin),
                            [&](std::size_t first, int count, const Vec3i& start) {
                                for (int i = 0; i < count; ++i) {
                                    visit(origin + start + Vec3i(i, 0, 0),
                                          channel->at<T>(first + i));
                                }
                            });
        }
    }
};

/// A value for each voxel of a range.
template <class T>
class VoxelGrid {
public:
    explicit VoxelGrid(const VoxelRange& range, const T& value = {})
        : first_(range.first),
          size_(range.size()),
          values_(static_cast<std::size_t>(size_.x) * size_.y * size_.z, value) {}

    [[nodiscard]] T& operator[](const Vec3i& voxel) { return values_[index(voxel)]; }
    [[nodiscard]] const T& operator[](const Vec3i& voxel) const { return values_[index(voxel)]; }

    /// In the order of a buffer.
    [[nodiscard]] std::span<T> values() { return values_; }
    [[nodiscard]] std::span<const T> values() const { return values_; }

private:
    [[nodiscard]] std::size_t index(const Vec3i& voxel) const {
        const Vec3i at = voxel - first_;
        const int number = (at.y * size_.z + at.z) * size_.x + at.x;
        return static_cast<std::size_t>(number);
    }

    Vec3i first_;
    Vec3i size_;
    std::vector<T> values_;
};

/// A set of the voxels of a range, with a word for each row along x.
class VoxelBits {
public:
    explicit VoxelBits(const VoxelRange& range) : range_(range), rows_(range.rows()) {
        KARST_ASSERT(range.size().x < 64 - summary_reach);
    }

    [[nodiscard]] const VoxelRange& range() const { return range_; }
    [[nodiscard]] bool empty() const {
        const std::span<const std::uint64_t> rows = rows_.values();
        return std::all_of(rows.begin(), rows.end(), [](std::uint64_t word) { return word == 0; });
    }

    void add(const Vec3i& voxel) { row(voxel) |= bit(voxel); }
    [[nodiscard]] bool has(const Vec3i& voxel) const { return (from(voxel) & 1U) != 0; }

    /// The row that holds a voxel. Bit 0 is the range's first x.
    [[nodiscard]] std::uint64_t& row(const Vec3i& voxel) {
        return rows_[{range_.first.x, voxel.y, voxel.z}];
    }

    /// Bit i is the voxel i further along x. What lies outside the range is not in the set.
    [[nodiscard]] std::uint64_t from(const Vec3i& voxel) const {
        if (voxel.y < range_.first.y || voxel.y > range_.last.y || voxel.z < range_.first.z ||
            voxel.z > range_.last.z) {
            return 0;
        }
        const std::uint64_t word = rows_[{range_.first.x, voxel.y, voxel.z}];
        const int x = voxel.x - range_.first.x;
        return x >= 0 ? word >> x : word << -x;
    }

    /// With every voxel that is at most `steps` from one of these on each axis.
    [[nodiscard]] VoxelBits widened(int steps) const {
        VoxelBits wider = *this;
        const std::span<std::uint64_t> rows = wider.rows_.values();
        if (empty()) {
            return wider;
        }
        const auto layer = static_cast<std::size_t>(range_.size().z);
        for (int step = 0; step < steps; ++step) {
            for (std::uint64_t& word : rows) {
                word |= word << 1U | word >> 1U;
            }
            for (std::size_t first = 0; first < rows.size(); first += layer) {
                widen_by_one(rows.subspan(first, layer), 1);
            }
            widen_by_one(rows, layer);
        }
        return wider;
    }

    /// Calls `visit(voxel)` for those in a part of the range, in the order of a buffer.
    template <class Visit>
    void for_each_in(const VoxelRange& part, const Visit& visit) const {
        const std::uint64_t columns = (std::uint64_t{1} << part.size().x) - 1;
        for (int y = part.first.y; y <= part.last.y; ++y) {
            for (int z = part.first.z; z <= part.last.z; ++z) {
                for (std::uint64_t left = from({part.first.x, y, z}) & columns; left != 0;
                     left &= left - 1) {
                    visit(Vec3i(part.first.x + std::countr_zero(left), y, z));
                }
            }
        }
    }

private:
    /// Adds to each row those that lie `stride` before and after it.
    static void widen_by_one(std::span<std::uint64_t> rows, std::size_t stride) {
        for (std::size_t i = stride; i < rows.size(); ++i) {
            rows[i - stride] |= rows[i];
        }
        for (std::size_t i = rows.size() - 1; i >= stride; --i) {
            rows[i] |= rows[i - stride];
        }
    }

    [[nodiscard]] std::uint64_t bit(const Vec3i& voxel) const {
        return std::uint64_t{1} << (voxel.x - range_.first.x);
    }

    VoxelRange range_;
    VoxelGrid<std::uint64_t> rows_;
};

/// The voxels that are at most `steps` from one on each axis.
[[nodiscard]] inline VoxelRange around(const Vec3i& voxel, int steps) {
    return {voxel - steps, voxel + steps};
}

}  // namespace karst::streaming
