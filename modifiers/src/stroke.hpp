// An edit, checked and ready to run on buffers.
#pragma once

#include <memory>

#include "core/src/voxel_range.hpp"
#include "karst/core/simd.hpp"
#include "karst/modifiers/edit.hpp"

namespace karst::modifiers {

/// What a stroke needs to know about the world.
struct StrokeRules {
    ChannelSet channels{.sdf = true};  ///< Without the distance, it is a world of blocks.
    Undiggable undiggable;
    SimdLevel simd = default_simd_level();
};

/// It may be run on any parts of its range, in any order.
class Stroke {
public:
    /// Refuses what is not finite, out of range or too large. The edit and the rules must outlive
    /// the stroke.
    [[nodiscard]] static Result<std::unique_ptr<Stroke>> create(const Edit& edit,
                                                                const StrokeRules& rules);
    virtual ~Stroke() = default;

    VoxelRange range;  ///< The voxels that it may change.
    int padding = 0;   ///< How far beyond those it reads.
    ChannelSet writes;

    /// False if it is sure to change none of these.
    [[nodiscard]] virtual bool may_change(const VoxelRange& /*part*/) const { return true; }

    /// `after` arrives as a copy of `before`, which starts at `origin`.
    virtual void run(const Vec3i& origin, const VoxelBuffer& before, VoxelBuffer& after) const = 0;

    /// Whether a voxel counts as edited even if it keeps its value.
    [[nodiscard]] virtual bool pins(const Vec3i& /*voxel*/) const { return false; }
    bool may_pin = false;
};

[[nodiscard]] Result<std::unique_ptr<Stroke>> create_brush_stroke(const Brush& brush,
                                                                  const StrokeRules& rules);

/// Whether at least half of a blend cannot be dug.
[[nodiscard]] inline bool is_hard(const Undiggable& undiggable, const MaterialBlend& blend) {
    int hard = 0;
    for (std::size_t slot = 0; slot < blend.indices.size(); ++slot) {
        hard += undiggable.materials[blend.indices[slot]] ? blend.weights[slot] : 0;
    }
    return hard >= 128;
}

/// Whether a box is in the world, and small enough to edit.
[[nodiscard]] Result<> check_edit_bounds(const Box& box);

}  // namespace karst::modifiers
