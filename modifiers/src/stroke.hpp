// An edit, checked and ready to run on buffers.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/src/voxel_range.hpp"
#include "karst/core/simd.hpp"
#include "karst/modifiers/edit.hpp"

namespace karst::modifiers {

/// What a stroke needs to know about the world.
struct StrokeRules {
    ChannelSet channels{.sdf = true};  ///< Without the distance, it is a world of blocks.
    Undiggable undiggable;
    SimdLevel simd = default_simd_level();
    Precision precision = Precision::floats;
};

/// Some of the world's voxels, and what a stroke makes of them.
struct StrokeTile {
    Vec3i origin{0};
    VoxelBuffer ground;  ///< The distances alone, without what is built on them.
    VoxelBuffer before;
    /// It arrives as a copy of `before`, but without the distances if a brush is to write them all.
    VoxelBuffer after;
    std::vector<float> rise;  ///< From a brush: above 0 where it takes matter away.
};

/// What a stroke's values are.
enum class Writing : std::uint8_t {
    bounds,    ///< Built. Each distance is a lower bound if it rose, and else an upper one.
    outright,  ///< Built, whatever the ground is.
    ground,    ///< They stand in for the generator's. Such a stroke is shown the ground alone.
};

/// A large edit runs a tile at a time, so its buffers stay small and it can skip empty tiles.
inline constexpr int tile_shift = 6;

/// After survey(), it may be run on any parts of its range, in any order.
class Stroke {
public:
    /// Refuses what is not finite, out of range or too large. The edit and the rules must outlive
    /// the stroke.
    [[nodiscard]] static Result<std::unique_ptr<Stroke>> create(const Edit& edit,
                                                                const StrokeRules& rules);
    virtual ~Stroke() = default;

    VoxelRange range;  ///< The voxels that it may change.
    ChannelSet writes;
    Writing writing = Writing::outright;

    /// Fills a tile's `origin`, `ground` and `before` with these voxels.
    using Reader = std::function<Result<>(const VoxelRange&, StrokeTile&)>;

    /// Lets it look at the whole of its surroundings. `tile` is for it to read them into.
    [[nodiscard]] virtual Result<> survey(const Reader& /*read*/, StrokeTile& /*tile*/) {
        return {};
    }

    /// False if it is sure to change none of these.
    [[nodiscard]] virtual bool may_change(const VoxelRange& /*part*/) const { return true; }

    /// The voxels that it needs in order to change a part of its range.
    [[nodiscard]] virtual VoxelRange reads(const VoxelRange& part) const { return part; }

    /// The tile holds reads(part). Only what it leaves in `part` counts.
    virtual void run(const VoxelRange& part, StrokeTile& tile) = 0;

    /// Whether a voxel counts as edited even if it keeps its value.
    [[nodiscard]] virtual bool pins(const Vec3i& /*voxel*/) const { return false; }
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
[[nodiscard]] Result<> check_edit_bounds(const Box& box, Precision precision);

}  // namespace karst::modifiers
