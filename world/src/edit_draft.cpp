#include "world/src/edit_draft.hpp"

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"
#include "streaming/src/blocks/block_codec.hpp"
#include "world/src/kept_instances.hpp"

namespace karst::world {
namespace {

BlockPatch copy_of_voxels(const BlockPatch& patch) {
    BlockPatch copy;
    for (std::size_t channel = 0; channel < stored::count; ++channel) {
        if (patch.channels[channel] != nullptr) {
            copy.channels[channel] =
                std::make_unique<streaming::ChannelPatch>(*patch.channels[channel]);
        }
    }
    return copy;
}

/// The instances that a patch keeps, added to what a block has for the same voxels.
streaming::Attachments with_kept_instances(const EditBlock* block, const BlockPatch& patch) {
    streaming::Attachments merged;
    for (const auto& [number, bytes] : patch.attachments) {
        if (block != nullptr && block->attachments.contains(number)) {
            merged[number] = block->attachments.at(number);
        }
        merge_kept(bytes, merged[number]);
    }
    return merged;
}

Result<> check_size(const ChunkKey& key, const EditBlock::Pointer& block) {
    if (block != nullptr && block->memory() > streaming::max_record_bytes) {
        return fail(streaming::describe(key), " would hold more than ", streaming::max_record_bytes,
                    " bytes; attach less to its voxels");
    }
    return {};
}

}  // namespace

Result<Patches> EditDraft::add(const Patches& patches) {
    Patches undo;
    KARST_TRY(add_with_coarser_lods(patches, &undo));
    return undo;
}

Result<> EditDraft::add_underneath(const Patches& patches) {
    Patches spared;
    for (const auto& [key, patch] : patches) {
        BlockPatch part = copy_of_voxels(patch);
        KARST_ASSIGN(const Change change, change_so_far(key));
        if (change.after != nullptr) {
            streaming::spare_edited(*change.after, part);
        }
        if (part.channels != BlockPatch{}.channels) {
            part.attachments = with_kept_instances(change.after.get(), patch);
            spared.emplace(key, std::move(part));
        }
    }
    return add_with_coarser_lods(spared, nullptr);
}

/// Undo keeps LOD 0 alone, since the coarser patches follow from it.
Result<> EditDraft::add_with_coarser_lods(const Patches& patches, Patches* undo) {
    KARST_ASSERT(patches.empty() || patches.rbegin()->first.lod == 0);
    std::vector<std::pair<ChunkKey, Change>> made;
    const auto patch_blocks = [&](const Patches& of_one_lod, Patches* way_back) -> Result<> {
        for (const auto& [key, patch] : of_one_lod) {
            KARST_ASSIGN(Change change, change_so_far(key));
            change.after = streaming::patched(change.after.get(), patch,
                                              way_back != nullptr ? &(*way_back)[key] : nullptr);
            KARST_TRY(check_size(key, change.after));
            made.emplace_back(key, std::move(change));
        }
        return {};
    };
    KARST_TRY(patch_blocks(patches, undo));
    Patches coarse = streaming::coarsened(patches);
    for (int lod = 1; lod < max_lod_count && !coarse.empty(); ++lod) {
        KARST_TRY(patch_blocks(coarse, nullptr));
        coarse = streaming::coarsened(coarse);
    }
    for (auto& [key, change] : made) {
        changes_[key] = std::move(change);
    }
    for (const auto& [key, patch] : patches) {
        const auto is_set = [](const auto& channel) { return channel != nullptr; };
        if (std::any_of(patch.channels.begin() + stored::first_built, patch.channels.end(),
                        is_set)) {
            built_blocks_.push_back(key.index);
        }
    }
    return {};
}

Result<EditDraft::Change> EditDraft::change_so_far(const ChunkKey& key) const {
    if (const auto found = changes_.find(key); found != changes_.end()) {
        return found->second;
    }
    KARST_ASSIGN(const KeptBlock kept, base_.kept_block(key));
    return Change{kept.block, kept.block, kept.outdated};
}

}  // namespace karst::world
