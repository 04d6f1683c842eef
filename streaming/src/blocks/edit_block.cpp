#include "streaming/src/blocks/edit_block.hpp"

#include <utility>

#include "streaming/src/octree.hpp"

namespace karst::streaming {
namespace {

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

bool EditBlock::has_built() const {
    return std::any_of(channels.begin() + stored::first_built, channels.end(),
                       [](const auto& channel) { return channel != nullptr; });
}

bool same_voxels(const EditBlock* a, const EditBlock* b) {
    static const EditBlock unedited;
    const auto& ours = (a != nullptr ? *a : unedited).channels;
    const auto& theirs = (b != nullptr ? *b : unedited).channels;
    const auto same = [](const auto& p, const auto& q) { return p && q ? *p == *q : p == q; };
    return std::equal(ours.begin(), ours.end(), theirs.begin(), same);
}

EditBlock::Pointer patched(const EditBlock* block, const BlockPatch& patch, BlockPatch* undo) {
    static const SparseChannel unedited;
    EditBlock result = block != nullptr ? *block : EditBlock{};
    for (std::size_t number = 0; number < stored::count; ++number) {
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
        const auto is_set = [](const auto& channel) { return channel != nullptr; };
        if (std::none_of(patch.channels.begin(), patch.channels.begin() + stored::first_built,
                         is_set)) {
            continue;
        }
        const Vec3i corner = key.index & 1;
        families[parent_of(key)][corner.x + 2 * corner.z + 4 * corner.y] = &patch;
    }
    Patches coarse;
    for (const auto& [key, family] : families) {
        for (std::size_t number = 0; number < stored::first_built; ++number) {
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
    for (std::size_t number = 0; number < stored::count; ++number) {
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
    for (std::size_t number = 0; number < stored::count; ++number) {
        if (const auto& channel = block.channels[number]) {
            patch.channels[number] =
                std::make_unique<ChannelPatch>(ChannelPatch{channel->mask, *channel});
        }
    }
    return patch;
}

}  // namespace karst::streaming
