#include "world/src/world_state.hpp"

#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "streaming/src/blocks/overlay.hpp"
#include "streaming/src/blocks/summary.hpp"

namespace karst::world {
namespace {

using modifiers::ModifierStack;

Result<> generate(const Generator* generator, const BlockRequest& block, VoxelBuffer& out) {
    return without_exceptions([&]() -> Result<> {
        if (generator == nullptr) {
            out.reset(block.size);
            return {};
        }
        generator->generate(block, out);
        if (out.size() != block.size) {
            return fail("the generator gave a block of another size; call reset(block.size) in it");
        }
        return {};
    });
}

/// Clipped distances are signs, which must not reach a modifier or a new surface. So whatever lies
/// within two voxels of a change is generated exactly.
Result<> generate_under(const Generator* generator, BlockRequest block, const VoxelRange& changed,
                        VoxelBuffer& out) {
    const VoxelRange exact = changed.expanded(2) & VoxelRange::of_size(block.size);
    const Vec3d share = Vec3d(exact.size()) / Vec3d(block.size);
    if (!changed.empty() && share.x * share.y * share.z > 0.75) {
        block.detail = Detail::exact;
    }
    KARST_TRY(generate(generator, block, out));
    if (block.detail == Detail::surface && !changed.empty()) {
        block.detail = Detail::exact;
        const Scratch<VoxelBuffer> part;
        KARST_TRY(generate(generator, part_of(block, exact), *part));
        copy_voxels(*part, Vec3i(0), exact.size(), out, exact.first, block.channels);
    }
    return {};
}

/// Modifiers read the distance if the world has one, and must not give it one if it has none.
ChannelSet for_modifiers(ChannelSet wanted, ChannelSet world) {
    wanted.sdf = world.sdf;
    return wanted;
}

/// Faces lie between a chunk's blocks and those around it, which may be twice as coarse.
bool has_no_faces(const WorldState& world, const BlockLibrary& library, const Box& chunk) {
    const double width = chunk.size().x;
    const Box box = chunk.expanded(width / 8);
    if (world.bounds && world.bounds->excludes(box)) {
        return true;
    }
    if ((world.edits != nullptr && world.edits->may_touch(box)) ||
        !world.modifiers.touching(box).empty()) {
        return false;
    }
    if (world.generator == nullptr) {
        return true;
    }
    const Interval types = world.generator->type_bounds(box, std::ilogb(width / 8));
    const bool has_wall = world.bounds && world.bounds->cuts(box);
    return types.max <= 0 || (!has_wall && types.min >= 1 && types.max <= 65535 &&
                              library.are_opaque_cubes(static_cast<std::uint16_t>(types.min),
                                                       static_cast<std::uint16_t>(types.max)));
}

}  // namespace

Result<KeyedBlocks> WorldState::edited_blocks(const BlockRequest& block) const {
    const Box summarised = bounds_of(block).expanded(streaming::summarised_voxels(block.lod));
    if (edits == nullptr || !edits->may_touch(summarised)) {
        return {};
    }
    const VoxelRange voxels = VoxelRange::of_size(block.size).moved(block.origin >> block.lod);
    return edits->blocks(voxels.cubes(block_shift), block.lod);
}

Result<> WorldState::read(const BlockRequest& block, VoxelBuffer& out) const {
    KARST_ASSIGN(const KeyedBlocks edited, edited_blocks(block));
    KARST_TRY(read_ground(block, edited, out));
    add_built(block, edited, out);
    return {};
}

Result<> WorldState::read_ground(const BlockRequest& block, const KeyedBlocks& edited,
                                 VoxelBuffer& out) const {
    const ModifierStack::List touching = modifiers.touching(bounds_of(block));
    VoxelRange changed;
    for (const modifiers::PlacedModifier* const modifier : touching) {
        changed = changed | VoxelRange::inside(modifier->stamp.reach(), block);
    }
    for (const auto& [key, voxels] : edited) {
        const VoxelRange range = VoxelRange::cube(key.index, block_shift);
        changed = changed | range.moved(-(block.origin >> block.lod));
    }
    if (bounds) {
        changed = changed | bounds->walls_in(block);
    }
    BlockRequest base = block;
    base.channels = touching.empty() ? block.channels : for_modifiers(block.channels, channels);
    KARST_TRY(generate_under(generator.get(), base, changed, out));
    ModifierStack::apply(touching, base, out);
    for (const auto& [key, voxels] : edited) {
        streaming::overlay_ground(key, *voxels, {block, out});
    }
    return {};
}

void WorldState::add_built(const BlockRequest& block, const KeyedBlocks& edited,
                           VoxelBuffer& voxels) const {
    for (const auto& [key, built] : edited) {
        streaming::overlay_built(key, *built, {block, voxels, simd, drawing.blocks.get()});
    }
    if (bounds) {
        bounds->cut_off(block, channels, voxels);
    }
}

Result<> WorldState::sample_unedited(std::span<const Vec3> points, VoxelBuffer& out) const {
    return without_exceptions([&]() -> Result<> {
        out.reset({static_cast<int>(points.size()), 1, 1});
        if (generator != nullptr) {
            generator->sample(points, out);
        }
        modifiers.apply(points, for_modifiers(ChannelSet::all(), channels), out);
        if (bounds) {
            bounds->cut_off(points, channels, out);
        }
        return {};
    });
}

bool WorldState::has_no_surface(const Box& box, int coarsest_lod) const {
    if (bounds && bounds->excludes(box)) {
        return true;
    }
    if (edits != nullptr &&
        edits->may_touch(box.expanded(streaming::widest_thickening(coarsest_lod)))) {
        return false;
    }
    const auto ask = [&]() -> Result<bool> {
        const bool has_distances = generator != nullptr && channels.sdf;
        const Interval sdf =
            modifiers.apply(box, has_distances ? generator->sdf_bounds_up_to(box, coarsest_lod)
                                               : Interval{far_distance, far_distance});
        const bool has_wall = bounds && bounds->cuts(box);
        return sdf.min >= 0 || (sdf.max < 0 && !has_wall);
    };
    // Bounds that fail prove nothing, and the chunk is built.
    return without_exceptions(ask).value_or(false);
}

bool WorldState::is_vacant(const Box& box, int chunk_size, Purpose purpose) const {
    const Look& made = look(purpose);
    const auto ask = [&]() -> Result<bool> {
        const bool is_bare = made.blocks
                                 ? has_no_faces(*this, *made.blocks, box)
                                 : has_no_surface(box, std::ilogb(box.size().x / chunk_size) + 1);
        const bool may_scatter = made.scatter && !(bounds && bounds->excludes(box));
        return is_bare && !(may_scatter && made.scatter->may_hold(box));
    };
    return without_exceptions(ask).value_or(false);
}

}  // namespace karst::world
