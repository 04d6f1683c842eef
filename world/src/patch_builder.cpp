#include "world/src/patch_builder.hpp"

#include <cstring>
#include <numeric>
#include <utility>

#include "core/src/bytes.hpp"
#include "streaming/src/blocks/distance_codes.hpp"

namespace karst::world {

using modifiers::Writing;
using streaming::channel_widths;
using streaming::ChannelPatch;
using streaming::voxel_number;

namespace {

/// Up to 32 bits, from bit `first` on.
std::uint64_t bits_at(const std::vector<std::uint8_t>& bits, std::size_t first, int count) {
    std::uint64_t word = 0;
    std::memcpy(&word, &bits[first / 8], sizeof word);
    return word >> first % 8 & ((std::uint64_t{1} << count) - 1);
}

std::span<const float> as_array(const Channel<float>& channel, std::size_t count,
                                std::vector<float>& spare) {
    if (!channel.is_uniform()) {
        return channel.array();
    }
    spare.assign(count, channel[0]);
    return spare;
}

/// Where the voxels of a buffer's channel are stored. It is not asked about distances.
std::size_t stored_channel_for(const Difference& difference, std::size_t number) {
    if (difference.writing == Writing::ground || number == stored::data) {
        return number;
    }
    if (number == stored::color) {
        return difference.is_blocky ? stored::block_color : stored::built_color;
    }
    return number == stored::type ? stored::built_type : stored::built_materials;
}

/// Adds patches that store the chosen values, and returns their range.
VoxelRange add_channel(const Difference& difference, std::size_t number, const char* values,
                       const std::vector<std::uint8_t>& chosen, Patches& patches) {
    const std::size_t width = channel_widths[number];
    const char* const end = values + difference.after.voxel_count() * width;
    VoxelRange touched{Vec3i(outermost_voxel), Vec3i(-outermost_voxel)};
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
            const std::uint64_t bits = bits_at(chosen, first, length);
            if (bits == 0) {
                continue;
            }
            patch->touched.set(voxel_number(start), bits);
            touched.first = glm::min(touched.first, start + Vec3i(std::countr_zero(bits), 0, 0));
            touched.last = glm::max(touched.last, start + Vec3i(std::bit_width(bits) - 1, 0, 0));
            streaming::for_each_run(bits, [&](int x, int run) {
                const char* from = values + (first + x) * width;
                packed.take(from, end, run * width);
            });
        }
        if (!packed.bytes().empty()) {
            patch->put = {patch->touched, std::string(packed.bytes())};
            patches[{block, 0}].channels[number] = std::exchange(patch, nullptr);
        }
    }
    return touched.empty() ? VoxelRange{} : touched;
}

}  // namespace

VoxelRange PatchBuilder::add(const Difference& difference, SimdLevel simd, Patches& patches) {
    simd_ = simd;
    for (Bits* const bits : {&changed_, &flipped_, &raised_}) {
        bits->assign(difference.after.voxel_count() / 8 + 16, 0);
    }
    flips_.clear();
    std::array<bool, channel_count> pins{};
    for_each_channel(difference.pinned,
                     [&](std::size_t number, auto /*member*/) { pins[number] = true; });
    VoxelRange touched;
    for_each_channel(difference.channels, [&](std::size_t number, auto member) {
        pins_ = pins[number];
        touched = touched | add_values(difference, number, difference.before.*member,
                                       difference.after.*member, patches);
    });
    return touched;
}

template <class T>
VoxelRange PatchBuilder::add_values(const Difference& difference, std::size_t number,
                                    const Channel<T>& before, const Channel<T>& after,
                                    Patches& patches) {
    if (!pins_ && before.is_uniform() && after.is_uniform() && before[0] == after[0]) {
        return {};
    }
    const std::size_t count = difference.after.voxel_count();
    std::fill(changed_.begin(), changed_.end(), 0);
    for (std::size_t i = 0; i < count; ++i) {
        changed_[i / 8] |= static_cast<std::uint8_t>(before[i] == after[i] ? 0 : 1U << i % 8);
    }
    add_pins(difference);
    values_.clear();
    for (std::size_t i = 0; after.is_uniform() && i < count; ++i) {
        append_bytes(values_, after[0]);
    }
    const char* const values = after.is_uniform() ? values_.data() : bytes_of(after.array()).data();
    return add_channel(difference, stored_channel_for(difference, number), values, changed_,
                       patches);
}

VoxelRange PatchBuilder::add_values(const Difference& difference, std::size_t /*number*/,
                                    const Channel<float>& before, const Channel<float>& after,
                                    Patches& patches) {
    const std::size_t count = difference.after.voxel_count();
    const float* const written = as_array(after, count, spread_[0]).data();
    // An outright value is its own ground, so it is never marked as firm.
    streaming::DistanceChange change{written, as_array(before, count, spread_[1]).data(), written,
                                     written};
    if (difference.writing == Writing::bounds) {
        change.ground = as_array(*difference.ground, count, spread_[2]).data();
        change.rise = difference.rise.data();
    }
    distances_.resize(std::max(distances_.size(), count + 64));
    streaming::encode_distances(
        change, count, {distances_.data(), changed_.data(), flipped_.data(), raised_.data()},
        simd_);
    add_pins(difference);
    list_flips(difference);

    const char* const values = bytes_of(std::span<const float>(distances_)).data();
    const auto store = [&](stored::Channel number, const Bits& chosen) {
        return std::reduce(chosen.begin(), chosen.end(), std::uint8_t{0}, std::bit_or<>()) != 0
                   ? add_channel(difference, number, values, chosen, patches)
                   : VoxelRange{};
    };
    if (difference.writing == Writing::ground) {
        return store(stored::distance, changed_);
    }
    if (difference.writing == Writing::outright) {
        return store(stored::at_least, changed_) | store(stored::at_most, changed_);
    }
    split_into_bounds(difference);
    return store(stored::at_least, raised_) | store(stored::at_most, changed_);
}

void PatchBuilder::add_pins(const Difference& difference) {
    for (const Vec3i& voxel : pins_ ? difference.range : VoxelRange{}) {
        const std::size_t i = difference.after.index(voxel - difference.origin);
        changed_[i / 8] |= static_cast<std::uint8_t>(difference.pins(voxel) ? 1U << i % 8 : 0);
    }
}

/// Leaves the voxels that get a lower bound in `raised_`, and those that get an upper one in
/// `changed_`. The upper bound is applied last, so one that is in a lower bound's way rises with
/// it.
void PatchBuilder::split_into_bounds(const Difference& difference) {
    const std::span<std::uint8_t> changed = changed_;
    const std::span<std::uint8_t> raised = raised_;
    for (std::size_t byte = 0; byte < changed.size(); ++byte) {
        raised[byte] &= changed[byte];
        changed[byte] ^= raised[byte];
    }
    const Channel<float>& upper_bounds = *difference.upper_bounds;
    const std::size_t end = (difference.after.voxel_count() + 7) / 8;
    for (std::size_t byte = 0; !upper_bounds.is_uniform() && byte < end; ++byte) {
        for (unsigned left = raised_[byte]; left != 0; left &= left - 1) {
            const int bit = std::countr_zero(left);
            const bool is_in_the_way = upper_bounds[8 * byte + bit] < distances_[8 * byte + bit];
            changed_[byte] |= static_cast<std::uint8_t>(is_in_the_way ? 1U << bit : 0);
        }
    }
}

void PatchBuilder::list_flips(const Difference& difference) {
    const int length = difference.range.size().x;
    for (const Vec3i& start : difference.range.rows()) {
        const std::size_t first = difference.after.index(start - difference.origin);
        for (int x = 0; x < length; x += 32) {
            const std::uint64_t bits = bits_at(flipped_, first + x, std::min(32, length - x));
            streaming::for_each_run(bits, [&](int offset, int count) {
                flips_.push_back({first + x + offset, static_cast<std::size_t>(count)});
            });
        }
    }
}

}  // namespace karst::world
