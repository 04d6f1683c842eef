#include "world/src/patch_builder.hpp"

#include <cstring>
#include <utility>

#include "core/src/bytes.hpp"
#include "streaming/src/blocks/distance_codes.hpp"

namespace karst::world {

using streaming::channel_widths;
using streaming::ChannelPatch;
using streaming::voxel_number;

namespace {

/// Up to 16 bits, from bit `first` on.
std::uint64_t bits_at(const std::vector<std::uint8_t>& bits, std::size_t first, int count) {
    std::uint32_t word = 0;
    std::memcpy(&word, &bits[first / 8], sizeof word);
    return word >> first % 8 & ((1U << count) - 1);
}

std::span<const float> as_array(const Channel<float>& channel, std::size_t count,
                                std::vector<float>& spare) {
    if (!channel.is_uniform()) {
        return channel.array();
    }
    spare.assign(count, channel[0]);
    return spare;
}

}  // namespace

/// Fills `changed_`, and returns the values as they are to be stored.
template <class T>
const char* PatchBuilder::compare(const Channel<T>& before, const Channel<T>& after,
                                  std::size_t count) {
    std::fill(changed_.begin(), changed_.end(), 0);
    for (std::size_t i = 0; i < count; ++i) {
        changed_[i / 8] |= static_cast<std::uint8_t>(before[i] == after[i] ? 0 : 1U << i % 8);
    }
    values_.clear();
    for (std::size_t i = 0; after.is_uniform() && i < count; ++i) {
        append_bytes(values_, after[0]);
    }
    return after.is_uniform() ? values_.data() : bytes_of(after.array()).data();
}

const char* PatchBuilder::compare(const Channel<float>& before, const Channel<float>& after,
                                  std::size_t count) {
    codes_.resize(std::max(codes_.size(), count + 64));
    flipped_.resize(changed_.size());
    streaming::encode_distances(as_array(before, count, spread_[0]).data(),
                                as_array(after, count, spread_[1]).data(), count, codes_.data(),
                                changed_.data(), flipped_.data(), simd_);
    return bytes_of(std::span<const std::uint16_t>(codes_)).data();
}

VoxelRange PatchBuilder::add(const Difference& difference, SimdLevel simd, Patches& patches) {
    const std::size_t count = difference.after.voxel_count();
    simd_ = simd;
    changed_.resize(count / 8 + 16);
    flips_.clear();
    std::array<bool, channel_count> pins{};
    for_each_channel(difference.pinned,
                     [&](std::size_t number, auto /*member*/) { pins[number] = true; });
    VoxelRange touched;
    for_each_channel(difference.channels, [&](std::size_t number, auto member) {
        const char* const values =
            compare(difference.before.*member, difference.after.*member, count);
        touched = touched | add_channel(difference, number, values, pins[number], patches);
    });
    return touched;
}

VoxelRange PatchBuilder::add_channel(const Difference& difference, std::size_t number,
                                     const char* values, bool pins, Patches& patches) {
    const std::size_t width = channel_widths[number];
    const char* const end = values + difference.after.voxel_count() * width;
    VoxelRange touched{Vec3i(2 * max_coordinate), Vec3i(-2 * max_coordinate)};
    std::unique_ptr<ChannelPatch> patch;
    for (const Vec3i& block : difference.range.cubes(block_shift)) {
        const VoxelRange part = VoxelRange::cube(block, block_shift) & difference.range;
        const int length = part.size().x;
        if (patch == nullptr) {
            patch = std::make_unique<ChannelPatch>();
        }
        streaming::PackedValues packed;
        for (const Vec3i& start : part.rows()) {
            const std::size_t first = difference.after.index(start - difference.origin);
            std::uint64_t bits = bits_at(changed_, first, length);
            for (int x = 0; pins && x < length; ++x) {
                bits |= std::uint64_t{difference.pins(start + Vec3i(x, 0, 0))} << x;
            }
            if (bits == 0) {
                continue;
            }
            patch->touched.set(voxel_number(start), bits);
            patch->put.mask.set(voxel_number(start), bits);
            touched.first = glm::min(touched.first, start + Vec3i(std::countr_zero(bits), 0, 0));
            touched.last = glm::max(touched.last, start + Vec3i(std::bit_width(bits) - 1, 0, 0));
            streaming::for_each_run(bits, [&](int x, int run) {
                const char* from = values + (first + x) * width;
                packed.take(from, end, run * width);
            });
            for (bits = number == 0 ? bits_at(flipped_, first, length) : 0; bits != 0;
                 bits &= bits - 1) {
                flips_.push_back(first + std::countr_zero(bits));
            }
        }
        if (!packed.bytes().empty()) {
            patch->put.values = packed.bytes();
            patches[{block, 0}].channels[number] = std::exchange(patch, nullptr);
        }
    }
    return touched.empty() ? VoxelRange{} : touched;
}

}  // namespace karst::world
