#include "world/src/shown_ground.hpp"

#include "core/src/fail.hpp"
#include "streaming/src/blocks/block_codec.hpp"

namespace karst::world {
namespace {

bool same_block(const EditBlock& a, const EditBlock& b) {
    return a.attachments == b.attachments && streaming::same_voxels(&a, &b);
}

/// The patches that give every voxel of a block its value in `ground`.
Result<Patches> freeze(const ChunkKey& key, const WorldState& ground) {
    const VoxelRange voxels = VoxelRange::cube(key.index, block_shift);
    const bool is_outside =
        !is_in_world(voxels.box(), ground.precision()) ||
        (ground.bounds && (ground.bounds->voxels(ground.channels) & voxels).empty());
    if (is_outside) {
        return {};
    }
    KARST_ASSIGN(PreparedEdit frozen,
                 prepare_edit(ground, Freeze{voxels.box()},
                              {ground.channels, {}, ground.simd, ground.precision()}));
    return std::move(frozen.patches);
}

/// The unsaved blocks of a moment, with a draft's on top. Of two equal blocks, it takes the
/// layer's, which knows a saved block by its address.
KeyedBlocks blocks_to_store(const KeyedBlocks& unsaved, const EditDraft& draft,
                            const EditLayer& layer) {
    std::map<ChunkKey, EditBlock::Pointer> blocks(unsaved.begin(), unsaved.end());
    for (const auto& [key, change] : draft.changes()) {
        blocks[key] = change.after;
    }
    for (const auto& [key, living] : layer.unsaved()) {
        const auto stored = blocks.find(key);
        if (stored != blocks.end() && stored->second && living &&
            same_block(*stored->second, *living)) {
            stored->second = living;
        }
    }
    return {blocks.begin(), blocks.end()};
}

}  // namespace

Result<KeptGround> keep_shown_ground(const ShownGround& shown, const Moment& moment,
                                     Volume& volume) {
    KARST_ASSIGN(KeyedBlocks unsaved, moment.world->edits->blocks(moment.unsaved));
    if (shown.empty()) {
        return KeptGround{std::move(unsaved)};
    }
    KeptGround kept;
    EditDraft draft(*moment.world->edits);
    // One block at a time, since the host cannot edit while the living world takes one.
    const auto keep = [&](const ChunkKey& key, const WorldState& ground) -> Result<> {
        KARST_ASSIGN(const Patches frozen, freeze(key, ground));
        KARST_TRY(volume.add_underneath(frozen));
        return draft.add_underneath(frozen);
    };
    for (const auto& [key, ground] : shown) {
        Result<> outcome = keep(key, *ground);
        if (!outcome && outcome.error().code == ErrorCode::out_of_memory) {
            return tl::unexpected(std::move(outcome.error()));
        }
        if (!outcome && !kept.first_failure) {
            kept.first_failure = {concat("keep_generated has left out ", streaming::describe(key),
                                         ": ", outcome.error().message),
                                  outcome.error().code};
        }
    }
    kept.blocks = blocks_to_store(unsaved, draft, volume.layer());
    return kept;
}

}  // namespace karst::world
