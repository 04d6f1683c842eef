#include "streaming/src/blocks/edit_block.hpp"

#include <cstring>
#include <utility>

#include "core/src/assert.hpp"
#include "core/src/voxel_range.hpp"
#include "streaming/src/blocks/distance_codes.hpp"
#include "streaming/src/octree.hpp"

namespace karst::streaming {
namespace {

template <class T>
void decode_values(const char* from, std::size_t count, T* to) {
    if constexpr (std::is_same_v<T, float>) {
        for (std::size_t i = 0; i < count; ++i) {
            std::uint16_t code = 0;
            std::memcpy(&code, from + i * sizeof code, sizeof code);
            to[i] = decode_distance(code);
        }
    } else {
        std::memcpy(static_cast<void*>(to), from, count * sizeof(T));
    }
}

/// It decodes the packed values a layer at a time, and copies each row's runs to the buffer.
/// `wanted` is within the block; `shift` leads from there to the buffer.
template <class T>
void overlay_channel(const SparseChannel& channel, std::size_t width, const VoxelRange& wanted,
                     const Vec3i& shift, const VoxelBuffer& layout, Channel<T>& out) {
    const std::uint64_t skipped = (std::uint64_t{1} << wanted.first.x) - 1;
    const std::uint64_t columns = ((std::uint64_t{2} << wanted.last.x) - 1) & ~skipped;
    const char* layer = channel.values.data();
    std::array<T, block_voxels / stored_block_size> values;
    for (int y = 0; y <= wanted.last.y; ++y) {
        const std::span words = std::span(channel.mask.words).subspan(std::size_t{4} * y, 4);
        const std::size_t count = count_bits(words[0]) + count_bits(words[1]) +
                                  count_bits(words[2]) + count_bits(words[3]);
        layer += count * width;
        if (y < wanted.first.y || count == 0) {
            continue;
        }
        decode_values(layer - count * width, count, values.data());
        const T* row_values = values.data();
        for (int z = 0; z <= wanted.last.z; ++z) {
            const std::uint64_t row = channel.mask.row(voxel_number({0, y, z}));
            if (z >= wanted.first.z) {
                const T* value = row_values + count_bits(row & skipped);
                for_each_run(row & columns, [&](int x, int run) {
                    std::copy_n(value, run, &out.edit()[layout.index(shift + Vec3i(x, y, z))]);
                    value += run;
                });
            }
            row_values += count_bits(row);
        }
    }
}

std::size_t memory_of(const Attachments& attachments) {
    std::size_t sum = 0;
    for (const auto& [voxel, bytes] : attachments) {
        sum += sizeof(Attachments::value_type) + bytes.size();
    }
    return sum;
}

}  // namespace

std::size_t EditBlock::memory() const {
    std::size_t sum = sizeof(EditBlock) + memory_of(attachments);
    for (const auto& channel : channels) {
        sum += channel ? sizeof(SparseChannel) + channel->values.size() : 0;
    }
    return sum;
}

std::size_t memory_of(const Patches& patches) {
    std::size_t sum = 0;
    for (const auto& [key, patch] : patches) {
        sum += sizeof(Patches::value_type) + memory_of(patch.attachments);
        for (const auto& channel : patch.channels) {
            sum += channel ? sizeof(ChannelPatch) + channel->put.values.size() : 0;
        }
    }
    return sum;
}

void EditBlock::overlay(const ChunkKey& key, const BlockRequest& block, VoxelBuffer& voxels) const {
    KARST_ASSERT(key.lod == block.lod);
    const Vec3i shift = key.index * stored_block_size - (block.origin >> block.lod);
    const VoxelRange wanted =
        VoxelRange::cube(Vec3i(0), block_shift) & VoxelRange::of_size(block.size).moved(-shift);
    if (wanted.empty()) {
        return;
    }
    for_each_channel(block.channels, [&](std::size_t number, auto member) {
        if (channels[number] != nullptr) {
            overlay_channel(*channels[number], channel_widths[number], wanted, shift, voxels,
                            voxels.*member);
        }
    });
}

EditBlock::Pointer patched(const EditBlock* block, const BlockPatch& patch, BlockPatch* undo) {
    static const SparseChannel unedited;
    EditBlock result = block != nullptr ? *block : EditBlock{};
    for (std::size_t number = 0; number < channel_count; ++number) {
        if (patch.channels[number] == nullptr) {
            continue;
        }
        auto& channel = result.channels[number];
        ChannelPatch* back = nullptr;
        if (undo != nullptr) {
            undo->channels[number] = std::make_unique<ChannelPatch>();
            back = undo->channels[number].get();
        }
        auto made = std::make_shared<SparseChannel>();
        apply_patch(channel ? *channel : unedited, *patch.channels[number], channel_widths[number],
                    *made, back);
        channel = made->values.empty() ? nullptr : std::move(made);
    }
    for (const auto& [voxel, bytes] : patch.attachments) {
        std::string earlier = std::exchange(result.attachments[voxel], bytes);
        if (undo != nullptr) {
            undo->attachments[voxel] = std::move(earlier);
        }
        if (bytes.empty()) {
            result.attachments.erase(voxel);
        }
    }
    const bool is_empty = result.attachments.empty() && result.channels == EditBlock{}.channels;
    return is_empty ? nullptr : std::make_shared<const EditBlock>(std::move(result));
}

Patches coarsened(const Patches& patches) {
    std::map<ChunkKey, std::array<const BlockPatch*, 8>> families;
    for (const auto& [key, patch] : patches) {
        const Vec3i corner = key.index & 1;
        families[parent_of(key)][corner.x + 2 * corner.z + 4 * corner.y] = &patch;
    }
    Patches coarse;
    for (const auto& [key, family] : families) {
        for (std::size_t number = 0; number < channel_count; ++number) {
            std::array<const ChannelPatch*, 8> children{};
            std::transform(family.begin(), family.end(), children.begin(),
                           [&](const BlockPatch* child) {
                               return child != nullptr ? child->channels[number].get() : nullptr;
                           });
            if (children == decltype(children){}) {
                continue;
            }
            if (std::unique_ptr<ChannelPatch> patch = coarsened(children, channel_widths[number])) {
                coarse[key].channels[number] = std::move(patch);
            }
        }
    }
    return coarse;
}

void spare_edited(const EditBlock& block, BlockPatch& patch) {
    for (std::size_t number = 0; number < channel_count; ++number) {
        std::unique_ptr<ChannelPatch>& channel = patch.channels[number];
        if (channel != nullptr && block.channels[number] != nullptr) {
            *channel = sparing(*channel, block.channels[number]->mask, channel_widths[number]);
            if (channel->touched.empty()) {
                channel = nullptr;
            }
        }
    }
}

BlockPatch as_patch(const EditBlock& block) {
    BlockPatch patch{.attachments = block.attachments};
    for (std::size_t number = 0; number < channel_count; ++number) {
        if (const auto& channel = block.channels[number]) {
            patch.channels[number] =
                std::make_unique<ChannelPatch>(ChannelPatch{channel->mask, *channel});
        }
    }
    return patch;
}

}  // namespace karst::streaming
