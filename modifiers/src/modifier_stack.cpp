#include "modifiers/src/modifier_stack.hpp"

#include <tuple>

#include "core/src/channels.hpp"
#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"

namespace karst::modifiers {
namespace {

struct Work {
    VoxelBuffer part;
    std::vector<float> shape;
};

}  // namespace

Result<PlacedModifier::Pointer> PlacedModifier::create(ModifierId id, const Modifier& modifier,
                                                       SimdLevel simd, Precision precision) {
    if (!(modifier.smoothness >= 0 && modifier.smoothness <= max_coordinate)) {
        return fail("the smoothness is ", modifier.smoothness,
                    "; use a number of voxels, 0 or more");
    }
    if (modifier.mode == ModifierMode::paint && !modifier.material && !modifier.type) {
        return fail("there is nothing to paint with; give a material or a type");
    }
    KARST_ASSIGN(Stamp stamp, Stamp::create(modifier.shape, modifier.transform, modifier.smoothness,
                                            {3, max_coordinate}, simd, precision));
    const Placement placement{modifier.mode, modifier.smoothness, modifier.material, modifier.type};
    return std::make_shared<const PlacedModifier>(
        PlacedModifier{id, std::move(stamp), placement, modifier.priority});
}

void ModifierStack::insert(const PlacedModifier::Pointer& modifier) {
    tree_.insert(modifier->stamp.reach(), static_cast<std::uint64_t>(modifier->id), modifier);
}

void ModifierStack::erase(const PlacedModifier& modifier) {
    tree_.erase(modifier.stamp.reach(), static_cast<std::uint64_t>(modifier.id));
}

ModifierStack::List ModifierStack::touching(const Box& box) const {
    List found;
    tree_.for_each(box, [&](const PlacedModifier::Pointer& modifier) {
        if (modifier->stamp.range(box).min < modifier->stamp.margin()) {
            found.push_back(modifier.get());
        }
    });
    std::sort(found.begin(), found.end(), [](const auto* a, const auto* b) {
        return std::tie(a->priority, a->id) < std::tie(b->priority, b->id);
    });
    return found;
}

void ModifierStack::apply(const List& modifiers, const BlockRequest& block, VoxelBuffer& voxels) {
    const Scratch<Work> work;
    for (const PlacedModifier* const modifier : modifiers) {
        const VoxelRange range = VoxelRange::inside(modifier->stamp.reach(), block);
        if (range.empty()) {
            continue;
        }
        VoxelBuffer& part = work->part;
        part.reset(range.size());
        copy_voxels(voxels, range.first, range.size(), part, Vec3i(0), block.channels);
        work->shape.resize(part.voxel_count());
        modifier->stamp.distances(part_of(block, range), part.sdf.edit(), work->shape);
        place(modifier->placement, modifier->stamp, work->shape, block.channels, part, 0);
        copy_voxels(part, Vec3i(0), range.size(), voxels, range.first, block.channels);
    }
}

void ModifierStack::apply(const Vec3d& point, ChannelSet channels, VoxelBuffer& voxels,
                          std::size_t index) const {
    for (const PlacedModifier* const modifier : touching({point, point})) {
        float shape = 0;
        modifier->stamp.distances({&point, 1}, voxels.sdf.edit().subspan(index, 1), {&shape, 1});
        place(modifier->placement, modifier->stamp, {&shape, 1}, channels, voxels, index);
    }
}

Interval ModifierStack::apply(const Box& box, Interval sdf) const {
    for (const PlacedModifier* const modifier : touching(box)) {
        const Placement& placement = modifier->placement;
        if (placement.mode == ModifierMode::paint) {
            continue;
        }
        const Interval shape = modifier->stamp.range(box);
        if (placement.mode == ModifierMode::replace) {
            sdf = sdf.joined(shape);
            continue;
        }
        // Removing is adding to the world turned inside out.
        const auto facing = [&](const Interval& range) {
            return placement.mode == ModifierMode::remove ? Interval{-range.max, -range.min}
                                                          : range;
        };
        const Interval before = facing(sdf);
        const bool covers_box = shape.max < modifier->stamp.margin();
        sdf = facing({std::min(before.min, shape.min) - 0.26F * placement.smoothness,
                      covers_box ? std::min(before.max, shape.max) : before.max});
    }
    return sdf;
}

}  // namespace karst::modifiers
