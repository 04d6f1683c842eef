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

/// `sample` is the member of Generator that takes such points.
template <class Point>
Result<> sample_without_edits(const WorldState& world,
                              void (Generator::*sample)(std::span<const Point>, VoxelBuffer&) const,
                              std::span<const Point> points, VoxelBuffer& out) {
    return without_exceptions([&]() -> Result<> {
        out.reset({static_cast<int>(points.size()), 1, 1});
        if (world.generator != nullptr) {
            (*world.generator.*sample)(points, out);
        }
        const ChannelSet modified = for_modifiers(ChannelSet::all(), world.channels);
        for (std::size_t i = 0; !world.modifiers.empty() && i < points.size(); ++i) {
            world.modifiers.apply(points[i], modified, out, i);
        }
        for (std::size_t i = 0; world.bounds && i < points.size(); ++i) {
            world.bounds->cut_off(points[i], world.channels, out, i);
        }
        return {};
    });
}

/// What a box is proven to be full of.
enum class Filling : std::uint8_t { unknown, air, ground };

/// Faces lie between a chunk's blocks and those around it, which may be twice as coarse.
Filling filling_of_blocks(const WorldState& world, const BlockLibrary& library, const Box& chunk) {
    const double width = chunk.size().x;
    const Box box = chunk.expanded(width / 8);
    if (world.bounds && world.bounds->excludes(box)) {
        return Filling::air;
    }
    if ((world.edits != nullptr && world.edits->may_touch(box)) ||
        !world.modifiers.touching(box).empty()) {
        return Filling::unknown;
    }
    if (world.generator == nullptr) {
        return Filling::air;
    }
    const Interval types = world.generator->type_bounds(box, std::ilogb(width / 8));
    if (types.max <= 0) {
        return Filling::air;
    }
    const bool has_wall = world.bounds && world.bounds->cuts(box);
    const bool is_solid = !has_wall && types.min >= 1 && types.max <= 65535 &&
                          library.are_opaque_cubes(static_cast<std::uint16_t>(types.min),
                                                   static_cast<std::uint16_t>(types.max));
    return is_solid ? Filling::ground : Filling::unknown;
}

Filling smooth_filling(const WorldState& world, const Box& box, int coarsest_lod) {
    if (world.bounds && world.bounds->excludes(box)) {
        return Filling::air;
    }
    if (world.edits != nullptr &&
        world.edits->may_touch(box.expanded(streaming::widest_thickening(coarsest_lod)))) {
        return Filling::unknown;
    }
    const auto ask = [&]() -> Result<Filling> {
        const bool has_distances = world.generator != nullptr && world.channels.sdf;
        const Interval sdf = world.modifiers.apply(
            box, has_distances ? world.generator->sdf_bounds_up_to(box, coarsest_lod)
                               : Interval{far_distance, far_distance});
        if (sdf.min >= 0) {
            return Filling::air;
        }
        const bool has_wall = world.bounds && world.bounds->cuts(box);
        return sdf.max < 0 && !has_wall ? Filling::ground : Filling::unknown;
    };
    // Bounds that fail prove nothing, and the chunk is built.
    return without_exceptions(ask).value_or(Filling::unknown);
}

}  // namespace

Result<KeyedBlocks> WorldState::edited_blocks(const BlockRequest& block) const {
    const Box summarised = bounds_of(block).expanded(streaming::summarised_voxels(block.lod));
    // In a store, the LOD max_lod_count is the record of the world as a whole.
    if (edits == nullptr || block.lod >= max_lod_count || !edits->may_touch(summarised)) {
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
    return sample_without_edits(*this, &Generator::sample, points, out);
}

Result<> WorldState::sample_unedited(std::span<const Vec3d> points, VoxelBuffer& out) const {
    return sample_without_edits(*this, &Generator::sample_doubles, points, out);
}

bool WorldState::has_no_surface(const Box& box, int coarsest_lod) const {
    return smooth_filling(*this, box, coarsest_lod) != Filling::unknown;
}

bool WorldState::may_hold_surface(std::size_t layer, const Box& box, int coarsest_lod) const {
    if (bounds && bounds->excludes(box)) {
        return false;
    }
    const auto ask = [&]() -> Result<bool> {
        const Interval sdf = drawing.surfaces[layer]->sdf_bounds_up_to(box, coarsest_lod);
        return !(sdf.min >= 0 || sdf.max < 0);
    };
    return without_exceptions(ask).value_or(true);
}

bool WorldState::is_vacant(const Box& box, int chunk_size, Purpose purpose) const {
    const Look& made = look(purpose);
    const int coarsest_lod = std::ilogb(box.size().x / chunk_size) + 1;
    const auto ask = [&]() -> Result<bool> {
        const Filling filling = made.blocks ? filling_of_blocks(*this, *made.blocks, box)
                                            : smooth_filling(*this, box, coarsest_lod);
        if (filling == Filling::unknown) {
            return false;
        }
        for (std::size_t layer = 0; layer < made.surfaces.size(); ++layer) {
            if (filling == Filling::air && may_hold_surface(layer, box, coarsest_lod)) {
                return false;
            }
        }
        const bool may_scatter = made.scatter && !(bounds && bounds->excludes(box));
        return !(may_scatter && made.scatter->may_hold(box));
    };
    return without_exceptions(ask).value_or(false);
}

}  // namespace karst::world
