// The modifiers of a world.
#pragma once

#include "core/src/box_tree.hpp"
#include "core/src/voxel_range.hpp"
#include "modifiers/src/placement.hpp"

namespace karst::modifiers {

struct PlacedModifier {
    using Pointer = std::shared_ptr<const PlacedModifier>;

    ModifierId id{};
    Stamp stamp;
    Placement placement;
    std::int32_t priority = 0;  ///< They apply in this order, and then in that of their ids.

    [[nodiscard]] static Result<Pointer> create(ModifierId id, const Modifier& modifier,
                                                SimdLevel simd, Precision precision);
};

/// A value: copies are cheap and independent.
class ModifierStack {
public:
    using List = std::vector<const PlacedModifier*>;

    void insert(const PlacedModifier::Pointer& modifier);
    void erase(const PlacedModifier& modifier);

    [[nodiscard]] bool empty() const { return tree_.empty(); }

    /// Those that may change a voxel in the box, in order. They live as long as the stack.
    [[nodiscard]] List touching(const Box& box) const;

    /// `voxels` must be exact wherever one of them reaches.
    static void apply(const List& modifiers, const BlockRequest& block, VoxelBuffer& voxels);
    /// To the voxel at `index`, which lies at `point`.
    void apply(const Vec3d& point, ChannelSet channels, VoxelBuffer& voxels,
               std::size_t index) const;

    /// From the range of distances in a box before the modifiers, that after them.
    [[nodiscard]] Interval apply(const Box& box, Interval sdf) const;

private:
    BoxTree<PlacedModifier::Pointer> tree_;
};

}  // namespace karst::modifiers
