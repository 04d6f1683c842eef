#include "world/src/edit_runner.hpp"

#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "streaming/src/blocks/overlay.hpp"
#include "world/src/instances.hpp"
#include "world/src/patch_builder.hpp"

namespace karst::world {
namespace {

using modifiers::StrokeTile;
using modifiers::tile_shift;
using modifiers::Writing;

struct Workspace {
    StrokeTile tile;
    VoxelBuffer upper_bounds;
    PatchBuilder builder;
};

/// Weights are summed as whole numbers, so the result does not depend on their order.
struct Tally {
    std::array<std::array<std::uint64_t, 256>, 2> weights{};  ///< Added, then removed.

    void count_matter(const Difference& difference, std::span<const PatchBuilder::Run> flips) {
        const VoxelBuffer& before = difference.before;
        const VoxelBuffer& after = difference.after;
        const bool is_plain = before.materials.is_uniform() && after.materials.is_uniform();
        std::size_t all = 0;
        std::size_t removed = 0;
        for (const PatchBuilder::Run& run : flips) {
            all += run.count;
            for (std::size_t index = run.first; index < run.first + run.count; ++index) {
                const bool was_matter = is_matter(before.sdf[index]);
                removed += was_matter ? 1 : 0;
                if (!is_plain) {
                    count(was_matter ? 1 : 0, (was_matter ? before : after).materials[index], 1);
                }
            }
        }
        if (is_plain) {
            count(0, after.materials[0], all - removed);
            count(1, before.materials[0], removed);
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
        const Vec3i at = (Vec3d(range.first) + Vec3d(range.last)) / 2.0;
        return fail("the edit at the voxel ", at.x, ",", at.y, ",", at.z,
                    " lies outside the world's bounds; edit within them");
    }
    return part;
}

/// Also gives the edited blocks that it has read.
Result<KeyedBlocks> read_tile(const WorldState& world, const modifiers::Stroke& stroke,
                              const VoxelRange& voxels, StrokeTile& tile) {
    const BlockRequest block{voxels.first, voxels.size()};
    tile.origin = voxels.first;
    KARST_ASSIGN(KeyedBlocks edited, world.edited_blocks(block));
    KARST_TRY(world.read_ground(block, edited, tile.before));
    if (stroke.writing == Writing::bounds && world.channels.sdf) {
        tile.ground.reset(block.size);
        copy_voxels(tile.before, Vec3i(0), block.size, tile.ground, Vec3i(0), {.sdf = true});
    }
    world.add_built(block, stroke.writing == Writing::ground ? KeyedBlocks() : edited, tile.before);
    return edited;
}

void read_upper_bounds(const VoxelRange& voxels, const KeyedBlocks& edited, VoxelBuffer& out) {
    const BlockRequest block{voxels.first, voxels.size()};
    out.reset(block.size);
    for (const auto& [key, edits] : edited) {
        streaming::overlay_upper_bounds(key, *edits, {block, out});
    }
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
    StrokeTile& tile = work->tile;
    const auto read = [&](const VoxelRange& voxels, StrokeTile& into) {
        return read_tile(world, *stroke, voxels, into).map([](const KeyedBlocks& /*edited*/) {});
    };
    KARST_TRY(stroke->survey(read, tile));
    Tally tally;
    VoxelRange changed;
    for (const VoxelRange& part : tiles_of(*stroke, range)) {
        const VoxelRange padded = stroke->reads(part);
        KARST_ASSIGN(const KeyedBlocks edited, read_tile(world, *stroke, padded, tile));
        tile.after.reset(padded.size());
        const bool writes_bounds = stroke->writing == Writing::bounds;
        ChannelSet copied = ChannelSet::all();
        copied.sdf = !(writes_bounds && stroke->writes.sdf);
        copy_voxels(tile.before, Vec3i(0), padded.size(), tile.after, Vec3i(0), copied);
        stroke->run(part, tile);
        if (writes_bounds && stroke->writes.sdf) {
            read_upper_bounds(padded, edited, work->upper_bounds);
        }

        // A channel that the generator leaves alone cannot change under a voxel.
        const Difference difference{.before = tile.before,
                                    .after = tile.after,
                                    .origin = padded.first,
                                    .range = part,
                                    .channels = stroke->writes,
                                    .pinned = writes_bounds ? ChannelSet{} : rules.channels,
                                    .pins = [&](const Vec3i& voxel) { return stroke->pins(voxel); },
                                    .writing = stroke->writing,
                                    .is_blocky = !rules.channels.sdf,
                                    .ground = &tile.ground.sdf,
                                    .rise = tile.rise,
                                    .upper_bounds = &work->upper_bounds.sdf};
        changed = changed | work->builder.add(difference, rules.simd, prepared.patches);
        tally.count_matter(difference, work->builder.flips());
        if (stroke->writing == Writing::ground) {
            KARST_TRY(keep_instances(world, part, prepared.patches));
        }
        if (stroke->writes.type) {
            count_blocks(difference, prepared.result);
        }
    }
    tally.report(prepared.result);
    prepared.result.bounds = changed.empty() ? std::nullopt : std::optional(changed.box());
    return prepared;
}

}  // namespace karst::world
