// The modifiers of a world.
#pragma once

#include "core/src/box_tree.hpp"
#include "core/src/voxel_range.hpp"
#include "modifiers/src/placement.hpp"

namespace karst::modifiers {

struct PlacedModifier {
    using Pointer = std::shared_ptr<const PlacedModifier>;

    ModifierId id{};  ///< They apply in this order.
    Stamp stamp;
    Placement placement;

    [[nodiscard]] static Result<Pointer> create(ModifierId id, const Modifier& modifier,
                                                SimdLevel simd);
};

/// A value: copies are cheap and independent.
class ModifierStack {
public:
    using List = std::vector<const PlacedModifier*>;

    void insert(const PlacedModifier::Pointer& modifier);
    void erase(const PlacedModifier& modifier);

    /// Those that may change a voxel in the box, in order. They live as long as the stack.
    [[nodiscard]] List touching(const Box& box) const;

    /// `voxels` must be exact wherever one of them reaches.
    static void apply(const List& modifiers, const BlockRequest& block, VoxelBuffer& voxels);
    void apply(std::span<const Vec3> points, ChannelSet channels, VoxelBuffer& voxels) const;

    /// From the range of distances in a box before the modifiers, that after them.
    [[nodiscard]] Interval apply(const Box& box, Interval sdf) const;

private:
    BoxTree<PlacedModifier::Pointer> tree_;
};

}  // namespace karst::modifiers
