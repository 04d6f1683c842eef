// Each block's depth is found by bisection along its lowest corner's column. The blocks of a sea
// all ask about the same heights, so each question is put to all of them at once, as one layer of
// their LOD's lattice that is moved up. The first is about the top voxel, which settles a sea that
// ends on the lattice.
//
// A host's generator that adapts to the LOD may be very slow off the lattice: one that works in
// tiles needs a tile for each voxel. It is asked about few blocks, and the rest are taken to agree.
#include "terrain/src/sea_depths.hpp"

#include <algorithm>

#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"

namespace karst::terrain {
namespace {

class DepthSearch {
public:
    /// All at one height.
    using Blocks = std::span<SurfaceBlock*>;

    DepthSearch(const world::WorldState& world, int lod) : ground_(world.unedited()), lod_(lod) {}

    Result<> measure(Blocks blocks) {
        const int top = (1 << lod_) - 1;
        KARST_ASSIGN(const std::size_t full, partition(blocks, top));
        const Blocks others = blocks.subspan(full);
        KARST_ASSIGN(const std::size_t generated, partition(others, 0));
        return bisect(others.first(generated), 0, top);
    }

    /// Takes the blocks between two of one type and depth to be like them.
    Result<> estimate(Blocks blocks) {
        KARST_TRY(measure(blocks.first(1)));
        KARST_TRY(measure(blocks.last(1)));
        return estimate_between_ends(blocks);
    }

private:
    Result<> estimate_between_ends(Blocks blocks) {
        const SurfaceBlock first = *blocks.front();
        const auto has_its_type = [&](const SurfaceBlock* block) {
            return block->type == first.type;
        };
        if (first.depth == blocks.back()->depth &&
            std::all_of(blocks.begin(), blocks.end(), has_its_type)) {
            for (SurfaceBlock* const block : blocks) {
                block->depth = first.depth;
            }
        } else if (blocks.size() > 2) {
            const std::size_t middle = blocks.size() / 2;
            KARST_TRY(measure(blocks.subspan(middle, 1)));
            KARST_TRY(estimate_between_ends(blocks.first(middle + 1)));
            KARST_TRY(estimate_between_ends(blocks.subspan(middle)));
        }
        return {};
    }

    /// The blocks have their type `wet` voxels above their floor, and not `dry` above it.
    Result<> bisect(Blocks blocks, int wet, int dry) {
        if (blocks.empty() || wet + 1 == dry) {
            for (SurfaceBlock* const block : blocks) {
                block->depth = dry;
            }
            return {};
        }
        const int middle = (wet + dry) / 2;
        KARST_ASSIGN(const std::size_t deeper, partition(blocks, middle));
        KARST_TRY(bisect(blocks.first(deeper), middle, dry));
        return bisect(blocks.subspan(deeper), wet, middle);
    }

    /// Puts those first that have their type so far above their floor, and counts them.
    Result<std::size_t> partition(Blocks blocks, int rise) {
        if (blocks.empty()) {
            return 0;
        }
        VoxelRange cells;
        for (const SurfaceBlock* const block : blocks) {
            cells = cells | VoxelRange{block->position >> lod_, block->position >> lod_};
        }
        const Vec3i origin = cells.first * (1 << lod_) + Vec3i(0, rise, 0);
        KARST_TRY(
            ground_.read({origin, cells.size(), lod_, Detail::exact, {.type = true}}, *layer_));
        const auto has_type = [&](const SurfaceBlock* block) {
            return layer_->type[layer_->index((block->position >> lod_) - cells.first)] ==
                   block->type;
        };
        return static_cast<std::size_t>(std::partition(blocks.begin(), blocks.end(), has_type) -
                                        blocks.begin());
    }

    world::WorldState ground_;
    int lod_;
    Scratch<VoxelBuffer> layer_;
};

}  // namespace

Result<> measure_depths(const world::WorldState& world, int lod, std::span<SurfaceBlock> blocks) {
    const Generator* const generator = world.generator.get();
    const bool may_be_slow =
        generator != nullptr && generator->adapts_to_lod() && !generator->formula_hash();
    DepthSearch search(world, lod);
    std::vector<SurfaceBlock*> level;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        level.push_back(&blocks[i]);
        if (i + 1 == blocks.size() || blocks[i + 1].position.y != blocks[i].position.y) {
            KARST_TRY(may_be_slow ? search.estimate(level) : search.measure(level));
            level.clear();
        }
    }
    return {};
}

}  // namespace karst::terrain
