#include "world/src/edit_runner.hpp"

#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "world/src/instances.hpp"
#include "world/src/patch_builder.hpp"

namespace karst::world {
namespace {

/// A large edit runs a tile at a time, so its buffers stay small and it can skip empty tiles.
constexpr int tile_shift = 6;

struct Workspace {
    VoxelBuffer before;
    VoxelBuffer after;
    PatchBuilder builder;
};

/// Weights are summed as whole numbers, so the result does not depend on their order.
struct Tally {
    std::array<std::array<std::uint64_t, 256>, 2> weights{};  ///< Added, then removed.

    void count_matter(const Difference& difference, std::span<const std::size_t> flips) {
        if (difference.before.materials.is_uniform() && difference.after.materials.is_uniform()) {
            const auto was_matter = [&](std::size_t index) {
                return is_matter(difference.before.sdf[index]);
            };
            const std::size_t removed = std::count_if(flips.begin(), flips.end(), was_matter);
            count(0, difference.after.materials[0], flips.size() - removed);
            count(1, difference.before.materials[0], removed);
            return;
        }
        for (const std::size_t index : flips) {
            const bool removed = is_matter(difference.before.sdf[index]);
            count(removed ? 1 : 0,
                  (removed ? difference.before : difference.after).materials[index], 1);
        }
    }

    void count(std::size_t side, const MaterialBlend& blend, std::size_t voxels) {
        for (std::size_t slot = 0; slot < blend.indices.size(); ++slot) {
            weights[side][blend.indices[slot]] += blend.weights[slot] * voxels;
        }
    }

    void report(EditResult& result) const {
        for (std::size_t side = 0; side < weights.size(); ++side) {
            for (std::size_t material = 0; material < weights[side].size(); ++material) {
                if (const std::uint64_t weight = weights[side][material]; weight > 0) {
                    (side == 0 ? result.added
                               : result.removed)[static_cast<std::uint8_t>(material)] =
                        static_cast<double>(weight) / 255;
                }
            }
        }
    }
};

void count_blocks(const Difference& difference, EditResult& result) {
    for (const Vec3i& voxel : difference.range.moved(-difference.origin)) {
        const std::size_t index = difference.before.index(voxel);
        const std::uint16_t before = difference.before.type[index];
        const std::uint16_t after = difference.after.type[index];
        if (before != after && before != 0) {
            ++result.blocks_removed[before];
        }
        if (before != after && after != 0) {
            ++result.blocks_added[after];
        }
    }
}

/// `range` is the part of the stroke's that is in the world.
std::vector<VoxelRange> tiles_of(const modifiers::Stroke& stroke, const VoxelRange& range) {
    if (range.empty()) {
        return {};
    }
    const Vec3i size = range.size();
    if (std::max({size.x, size.y, size.z}) <= 1 << tile_shift) {
        return {range};
    }
    std::vector<VoxelRange> tiles;
    for (const Vec3i& index : range.cubes(tile_shift)) {
        const VoxelRange tile = VoxelRange::cube(index, tile_shift) & range;
        if (stroke.may_change(tile)) {
            tiles.push_back(tile);
        }
    }
    return tiles;
}

Result<VoxelRange> part_in_bounds(const VoxelRange& range, const WorldState& world) {
    if (!world.bounds || range.empty()) {
        return range;
    }
    const VoxelRange part = range & world.bounds->voxels(world.channels);
    if (part.empty()) {
        const Vec3i at = (range.first + range.last) / 2;
        return fail("the edit at the voxel ", at.x, ",", at.y, ",", at.z,
                    " lies outside the world's bounds; edit within them");
    }
    return part;
}

}  // namespace

Result<PreparedEdit> prepare_edit(const WorldState& world, const Edit& edit,
                                  const modifiers::StrokeRules& rules) {
    KARST_ASSIGN(const std::unique_ptr<modifiers::Stroke> stroke,
                 modifiers::Stroke::create(edit, rules));
    PreparedEdit prepared;
    if (const auto* const attach = std::get_if<Attach>(&edit)) {
        prepared.patches[{attach->position >> block_shift, 0}].attachments = {
            {streaming::voxel_number(attach->position), attach->bytes}};
        return prepared;
    }
    if (const auto* const change = std::get_if<ChangeInstance>(&edit)) {
        KARST_ASSIGN(prepared.patches, patches_for(world, *change));
        prepared.result.bounds = Box{change->home, change->home};
        return prepared;
    }
    KARST_ASSIGN(const VoxelRange range, part_in_bounds(stroke->range, world));
    const Scratch<Workspace> work;
    Tally tally;
    VoxelRange changed;
    for (const VoxelRange& tile : tiles_of(*stroke, range)) {
        const VoxelRange padded = tile.expanded(stroke->padding);
        KARST_TRY(world.read({padded.first, padded.size()}, work->before));
        work->after.reset(padded.size());
        copy_voxels(work->before, Vec3i(0), padded.size(), work->after, Vec3i(0),
                    ChannelSet::all());
        stroke->run(padded.first, work->before, work->after);

        // A channel that the generator leaves alone cannot change under a voxel.
        const Difference difference{work->before,
                                    work->after,
                                    padded.first,
                                    tile,
                                    stroke->writes,
                                    stroke->may_pin ? rules.channels : ChannelSet{},
                                    [&](const Vec3i& voxel) { return stroke->pins(voxel); }};
        changed = changed | work->builder.add(difference, rules.simd, prepared.patches);
        tally.count_matter(difference, work->builder.flips());
        if (stroke->writes.type) {
            count_blocks(difference, prepared.result);
        }
    }
    tally.report(prepared.result);
    prepared.result.bounds = changed.empty() ? std::nullopt : std::optional(changed.box());
    return prepared;
}

}  // namespace karst::world
