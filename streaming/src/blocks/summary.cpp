#include "streaming/src/blocks/summary.hpp"

#include "core/src/assert.hpp"
#include "core/src/fail.hpp"
#include "streaming/src/blocks/distance_summary.hpp"
#include "streaming/src/blocks/surface_summary.hpp"
#include "streaming/src/octree.hpp"

namespace karst::streaming {

Result<EditBlock::Pointer> summarised(const ChunkKey& key, const EditBlock* block,
                                      const VoxelRange& voxels, const BlockSource& finer) {
    SummaryInput input{voxels & VoxelRange::cube(key.index, block_shift), key.lod == 1};
    KARST_ASSERT(key.lod > 0 && !input.coarse.empty());
    for (const Vec3i& index : input.fine().cubes(block_shift)) {
        const ChunkKey child{index, key.lod - 1};
        KARST_ASSIGN(EditBlock::Pointer edits, finer(child));
        if (edits != nullptr && edits->has_built()) {
            input.blocks.emplace_back(child, std::move(edits));
        }
    }

    VoxelMask touched;
    for (const Vec3i& start : input.coarse.rows()) {
        touched.set(voxel_number(start), (std::uint64_t{1} << input.coarse.size().x) - 1);
    }
    BlockPatch patch;
    const auto put = [&](stored::Channel number, SparseChannel values) {
        if (!values.values.empty() || (block != nullptr && block->channels[number] != nullptr)) {
            patch.channels[number] =
                std::make_unique<ChannelPatch>(ChannelPatch{touched, std::move(values)});
        }
    };
    VoxelBits sheets(input.fine());
    put(stored::at_least, summarise_lower_bounds(input));
    put(stored::at_most, summarise_upper_bounds(input, sheets));
    put(stored::type_summary, summarise_types(input));
    put(stored::materials_summary, summarise_materials(input, sheets));
    put(stored::color_summary, summarise_colors(input, sheets));
    put(stored::block_color_summary, summarise_block_colors(input));
    return patched(block, patch);
}

Result<EditBlock::Pointer> made_from_finer(const ChunkKey& key, const BlockSource& finer) {
    Patches children;
    for (int which = 0; which < 8; ++which) {
        KARST_ASSIGN(const EditBlock::Pointer child, finer(child_of(key, which)));
        if (child != nullptr) {
            children[child_of(key, which)] = as_patch(*child);
        }
    }
    const EditBlock::Pointer ground = patched(nullptr, coarsened(children)[key]);
    return summarised(key, ground.get(), VoxelRange::cube(key.index, block_shift), finer);
}

}  // namespace karst::streaming
