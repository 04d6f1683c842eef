#include <glm/geometric.hpp>

#include "core/src/channels.hpp"
#include "core/src/fail.hpp"
#include "core/src/material_mix.hpp"
#include "core/src/scratch.hpp"
#include "modifiers/src/placement.hpp"
#include "modifiers/src/sculpting.hpp"
#include "modifiers/src/stroke.hpp"

namespace karst::modifiers {
namespace {

/// Every voxel of the shell is stored, so it is kept thinner than a modifier's.
constexpr float max_brush_shell = 8;

bool sculpts(BrushMode mode) {
    return mode == BrushMode::smooth || mode == BrushMode::flatten || mode == BrushMode::grow;
}

class BrushStroke : public Stroke {
public:
    BrushStroke(const Brush& brush, Stamp stamp, const StrokeRules& rules)
        : brush_(brush),
          stamp_(std::move(stamp)),
          rules_(rules),
          falloff_(brush.falloff.value_or(sculpts(brush.mode) ? stamp_.thickness() / 2 : 0)) {
        const bool reshapes = brush.mode != BrushMode::paint;
        const bool coats = brush.mode != BrushMode::remove && !sculpts(brush.mode);
        const bool makes_blocks = !rules.channels.sdf && brush.mode == BrushMode::add;
        type_ = makes_blocks ? brush.type.value_or(1) : brush.type;
        writes = {
            .sdf = rules.channels.sdf && reshapes,
            .type = (coats && type_) || (brush.mode == BrushMode::remove && rules.channels.type),
            .materials = coats && brush.material,
            .color = coats && brush.color};
        range =
            VoxelRange::inside(reshapes && !sculpts(brush.mode) ? stamp_.reach() : stamp_.bounds());
        padding = sculpts(brush.mode) ? blur_radius + 2 : 0;
    }

    [[nodiscard]] bool may_change(const VoxelRange& part) const override {
        return stamp_.range(part.box()).min < stamp_.margin();
    }

    void run(const Vec3i& origin, const VoxelBuffer& before, VoxelBuffer& after) const override {
        const Scratch<std::vector<float>> shape;
        shape->resize(after.voxel_count());
        stamp_.distances({origin, after.size()}, after.sdf.edit(), *shape);
        if (brush_.mode == BrushMode::paint) {
            paint(*shape, after);
        } else if (sculpts(brush_.mode)) {
            sculpt(origin, *shape, after);
        } else {
            const ModifierMode mode = brush_.mode == BrushMode::add      ? ModifierMode::add
                                      : brush_.mode == BrushMode::remove ? ModifierMode::remove
                                                                         : ModifierMode::replace;
            place({mode, brush_.smoothness, brush_.material, type_, brush_.color}, stamp_, *shape,
                  writes, after, 0);
            if (writes.sdf && (brush_.strength < 1 || falloff_ > 0)) {
                weaken(*shape, before, after);
            }
        }
        if (rules_.undiggable.materials.any() || !rules_.undiggable.types.empty()) {
            spare_undiggable(before, after);
        }
    }

private:
    [[nodiscard]] float weight_at(float shape) const {
        if (falloff_ == 0) {
            return shape <= 0 ? brush_.strength : 0;
        }
        const float depth = std::clamp(-shape / falloff_, 0.0F, 1.0F);
        return brush_.strength * depth * depth * (3 - 2 * depth);
    }

    /// Takes back part of a full-strength change.
    void weaken(std::span<const float> shape, const VoxelBuffer& before, VoxelBuffer& after) const {
        // From a huge distance, no share of the way would get anywhere near the surface.
        const float largest = stamp_.thickness() + stamp_.margin();
        const std::span<float> distances = after.sdf.edit();
        for (std::size_t i = 0; i < distances.size(); ++i) {
            const float full = distances[i];
            if (full != before.sdf[i]) {
                const float from =
                    std::clamp(before.sdf[i], std::min(full, -largest), std::max(full, largest));
                distances[i] =
                    from + (full - from) * (falloff_ > 0 ? weight_at(shape[i]) : brush_.strength);
            }
        }
    }

    void paint(std::span<const float> shape, VoxelBuffer& voxels) const {
        for (std::size_t i = 0; i < shape.size(); ++i) {
            const float weight = weight_at(shape[i]);
            if (weight == 0) {
                continue;
            }
            if (brush_.material) {
                MaterialBlend& materials = voxels.materials.edit()[i];
                materials = mix(materials, MaterialBlend::only(*brush_.material), weight);
            }
            if (brush_.color) {
                voxels.color.edit()[i] = mix(voxels.color[i], *brush_.color, weight);
            }
            if (brush_.type &&
                (rules_.channels.sdf ? is_matter(voxels.sdf[i]) : voxels.type[i] != 0)) {
                voxels.type.edit()[i] = *brush_.type;
            }
        }
    }

    void sculpt(const Vec3i& origin, std::span<const float> shape, VoxelBuffer& voxels) const {
        const std::span<float> distances = voxels.sdf.edit();
        std::vector<float> start(distances.begin(), distances.end());
        const float slope = limit_slopes(voxels.size(), start);
        std::vector<float> goal = start;
        if (brush_.mode == BrushMode::smooth) {
            blur(voxels.size(), goal);
        }
        const Vec3d normal = glm::normalize(brush_.normal);
        const Vec3d corner = Vec3d(origin) - stamp_.bounds().center();
        std::size_t i = 0;
        for (const Vec3i& voxel : VoxelRange::of_size(voxels.size())) {
            if (brush_.mode == BrushMode::flatten) {
                goal[i] = static_cast<float>(glm::dot(corner + Vec3d(voxel), normal)) * slope;
            } else if (brush_.mode == BrushMode::grow) {
                goal[i] -= brush_.amount * slope;
            }
            const float weight = weight_at(shape[i]);
            distances[i] = weight > 0 ? start[i] + (goal[i] - start[i]) * weight : distances[i];
            ++i;
        }
    }

    /// Air counts too: its distance places the surface as much as the matter's does.
    void spare_undiggable(const VoxelBuffer& before, VoxelBuffer& after) const {
        const Undiggable& undiggable = rules_.undiggable;
        for (std::size_t i = 0; i < before.voxel_count(); ++i) {
            const bool spared = (rules_.channels.sdf && is_hard(undiggable, before.materials[i])) ||
                                undiggable.types.contains(before.type[i]);
            const bool fills_air = !is_matter(before.sdf[i]) && after.sdf[i] < before.sdf[i];
            if (spared && !fills_air) {
                for_each_channel(writes, [&](std::size_t /*number*/, auto member) {
                    (after.*member).edit()[i] = (before.*member)[i];
                });
            }
        }
    }

    const Brush& brush_;
    Stamp stamp_;
    const StrokeRules& rules_;
    float falloff_;
    std::optional<std::uint16_t> type_;
};

Result<> check_within(std::string_view name, float value, float low, float high) {
    if (!(value >= low && value <= high)) {
        return fail("the ", name, " is ", value, "; use ", low, " to ", high);
    }
    return {};
}

}  // namespace

Result<std::unique_ptr<Stroke>> create_brush_stroke(const Brush& brush, const StrokeRules& rules) {
    KARST_TRY(check_within("strength", brush.strength, 0, 1));
    KARST_TRY(check_within("falloff", brush.falloff.value_or(0), 0, max_edit_size));
    KARST_TRY(check_within("smoothness", brush.smoothness, 0, 64));
    KARST_TRY(check_within("amount", brush.amount, -64, 64));
    if (!std::isnormal(glm::length(brush.normal))) {
        return fail("the normal is zero or not a number; give it a direction");
    }
    if (brush.mode == BrushMode::paint && !brush.material && !brush.type && !brush.color) {
        return fail("there is nothing to paint with; give a material, a type or a colour");
    }
    if (!rules.channels.sdf && (sculpts(brush.mode) || brush.mode == BrushMode::replace)) {
        return fail("a world of blocks has no distances to reshape; use add, remove or paint");
    }
    KARST_ASSIGN(Stamp stamp, Stamp::create(brush.shape, brush.transform, brush.smoothness,
                                            max_brush_shell, rules.simd));
    KARST_TRY(check_edit_bounds(stamp.bounds()));
    if (const Vec3d size = stamp.reach().size();
        std::max({size.x, size.y, size.z}) > 2 * max_edit_size) {
        return fail(
            "the transform stretches the brush too unevenly; size the shape itself instead");
    }
    return std::make_unique<BrushStroke>(brush, std::move(stamp), rules);
}

}  // namespace karst::modifiers
