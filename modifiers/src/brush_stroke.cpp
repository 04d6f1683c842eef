// A brush reshapes true distances. field/true_distance.hpp turns the world's field into those, and
// back. In a world of blocks, and for plain paint, there is nothing to turn.
#include <glm/geometric.hpp>

#include "core/src/channels.hpp"
#include "core/src/fail.hpp"
#include "core/src/scratch.hpp"
#include "modifiers/src/blur.hpp"
#include "modifiers/src/field/true_distance.hpp"
#include "modifiers/src/painting.hpp"
#include "modifiers/src/placement.hpp"
#include "modifiers/src/stroke.hpp"

namespace karst::modifiers {
namespace {

/// Every voxel of the shell is stored, so it is kept thinner than a modifier's. The shell of a hole
/// lies in the rock, where only the mesher looks, and it reads two voxels deep.
Interval shell_of(BrushMode mode) {
    return mode == BrushMode::remove ? Interval{2.1F, 2.1F} : Interval{3, 8};
}

bool sculpts(BrushMode mode) {
    return mode == BrushMode::smooth || mode == BrushMode::flatten || mode == BrushMode::grow;
}

/// Splits a range into parts of nearly one size, none larger than a tile.
std::vector<VoxelRange> even_parts_of(const VoxelRange& range) {
    const Vec3i counts = ((range.size() - 1) >> tile_shift) + 1;
    std::vector<VoxelRange> parts;
    for (const Vec3i& part : VoxelRange::of_size(counts)) {
        parts.push_back({range.first + range.size() * part / counts,
                         range.first + range.size() * (part + 1) / counts - 1});
    }
    return parts;
}

struct Workspace {
    std::vector<float> shape;
    TrueDistance::Tile field;
};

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
        const bool grows = sculpts(brush.mode);
        writes = {.sdf = rules.channels.sdf && reshapes,
                  .type = (coats && type_) || (!coats && rules.channels.type),
                  .materials = (coats && brush.material) || grows,
                  .color = (coats && brush.color) || grows};
        writing = Writing::bounds;
        range = VoxelRange::inside(reshapes && !grows ? stamp_.reach() : stamp_.bounds());
        if (!range.empty() && (writes.sdf || (rules.channels.sdf && stamp_.may_read_the_world()))) {
            const TrueDistance::Settings settings = distance_settings();
            surveyed_ = settings.surveyed;
            field_.emplace(settings);
        }
    }

    [[nodiscard]] Result<> survey(const Reader& read, StrokeTile& tile) override {
        if (!field_ || is_one_tile()) {
            return {};  // If there is anything to survey, run() does that with its own tile.
        }
        const Scratch<Workspace> work;
        const int margin = range.first.x - surveyed_.first.x;
        for (const VoxelRange& part : even_parts_of(surveyed_)) {
            if (may_change(part.expanded(margin))) {
                KARST_TRY(read(part.expanded(1), tile));
                field_->measure(tile.origin, tile.before, work->field);
                field_->survey(tile.ground, work->field);
            }
        }
        field_->finish_survey();
        return {};
    }

    [[nodiscard]] bool may_change(const VoxelRange& part) const override {
        return stamp_.range(part.box()).min < stamp_.margin();
    }

    [[nodiscard]] VoxelRange reads(const VoxelRange& part) const override {
        if (!field_) {
            return part;
        }
        const VoxelRange all = surveyed_.expanded(1);
        return is_one_tile() ? all : part.expanded(field_->padding() + blur_radius + 1) & all;
    }

    void run(const VoxelRange& part, StrokeTile& tile) override {
        const Scratch<Workspace> work;
        VoxelBuffer& after = tile.after;
        const std::vector<float>& distances = work->field.distances;
        if (field_) {
            field_->measure(tile.origin, tile.before, work->field);
            if (is_one_tile()) {
                field_->survey(tile.ground, work->field);
                field_->finish_survey();
            }
            field_->find_distances(part.expanded(blur_radius), work->field);
            std::copy(distances.begin(), distances.end(), after.sdf.overwrite().begin());
        }
        work->shape.resize(after.voxel_count());
        stamp_.distances({tile.origin, after.size()}, after.sdf.edit(), work->shape);
        if (brush_.mode == BrushMode::paint) {
            paint(work->shape, after);
        } else if (sculpts(brush_.mode)) {
            sculpt(tile.origin, work->shape, after);
            coat_new_surface(part, work->field, after);
        } else {
            place({placing_mode(), brush_.smoothness, brush_.material, type_, brush_.color}, stamp_,
                  work->shape, writes, after, 0);
            if (writes.sdf && is_weakened()) {
                weaken(work->shape, distances, after.sdf.edit());
            }
        }
        if (field_) {
            field_->to_field(work->field, after.sdf.edit(), tile.rise);
        }
        if (rules_.undiggable.materials.any() || !rules_.undiggable.types.empty()) {
            spare_undiggable(tile.before, after);
        }
    }

private:
    [[nodiscard]] bool is_weakened() const { return brush_.strength < 1 || falloff_ > 0; }

    [[nodiscard]] bool is_one_tile() const {
        const auto longest = [](const Vec3i& size) { return std::max({size.x, size.y, size.z}); };
        return longest(range.size()) <= 1 << tile_shift && longest(surveyed_.size()) <= 96;
    }

    [[nodiscard]] ModifierMode placing_mode() const {
        if (brush_.mode == BrushMode::add) {
            return ModifierMode::add;
        }
        return brush_.mode == BrushMode::remove ? ModifierMode::remove : ModifierMode::replace;
    }

    [[nodiscard]] TrueDistance::Settings distance_settings() const {
        TrueDistance::Settings settings{.surveyed = range, .simd = rules_.simd};
        if (sculpts(brush_.mode)) {
            // The surface that the voxels at the rim are measured from may lie outside.
            const float moves = brush_.mode == BrushMode::grow ? std::abs(brush_.amount) : 0;
            settings.surveyed = range.expanded(2 * blur_radius + static_cast<int>(moves));
            settings.depth = moves + 2;
            settings.is_gradual = true;
            settings.band = stamp_.margin();
        } else if (stamp_.may_read_the_world() || brush_.mode == BrushMode::replace) {
            settings.surveyed = range.expanded(2 * blur_radius);
            settings.depth = brush_.smoothness + 2;
            settings.is_gradual = is_weakened() || brush_.smoothness > 0;
        } else if (is_weakened() || brush_.smoothness > 0) {
            settings.depth = brush_.smoothness + 2;
            settings.is_gradual = true;
        }
        return settings;
    }

    [[nodiscard]] float weight_at(float shape) const {
        if (falloff_ == 0) {
            return shape <= 0 ? brush_.strength : 0;
        }
        const float depth = std::clamp(-shape / falloff_, 0.0F, 1.0F);
        return brush_.strength * depth * depth * (3 - 2 * depth);
    }

    /// Takes back part of a full-strength change.
    void weaken(std::span<const float> shape, std::span<const float> before,
                std::span<float> distances) const {
        // From a huge distance, no share of the way would get anywhere near the surface.
        const float largest = stamp_.thickness() + stamp_.margin();
        for (std::size_t i = 0; i < distances.size(); ++i) {
            const float full = distances[i];
            const float weight = falloff_ > 0 ? weight_at(shape[i]) : brush_.strength;
            if (full != before[i] && weight > 0) {
                const float from =
                    std::clamp(before[i], std::min(full, -largest), std::max(full, largest));
                distances[i] = from + (full - from) * weight;
            } else {
                distances[i] = before[i];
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
                materials = painted(materials, *brush_.material, weight);
            }
            if (brush_.color) {
                voxels.color.edit()[i] = painted(voxels.color[i], *brush_.color, weight);
            }
            if (brush_.type &&
                (rules_.channels.sdf ? is_matter(voxels.sdf[i]) : voxels.type[i] != 0)) {
                voxels.type.edit()[i] = *brush_.type;
            }
        }
    }

    void sculpt(const Vec3i& origin, std::span<const float> shape, VoxelBuffer& voxels) const {
        const std::span<float> distances = voxels.sdf.edit();
        const Scratch<std::vector<float>> goal;
        goal->assign(distances.begin(), distances.end());
        if (brush_.mode == BrushMode::smooth) {
            blur(voxels.size(), *goal);
        }
        const Vec3d normal = glm::normalize(brush_.normal);
        const Vec3d middle = stamp_.bounds().center();
        std::size_t i = 0;
        for (const Vec3i& voxel : VoxelRange::of_size(voxels.size()).moved(origin)) {
            if (const float weight = weight_at(shape[i]); weight > 0) {
                float wanted = (*goal)[i];
                if (brush_.mode == BrushMode::flatten) {
                    wanted = static_cast<float>(glm::dot(Vec3d(voxel) - middle, normal));
                } else if (brush_.mode == BrushMode::grow) {
                    wanted -= brush_.amount;
                }
                distances[i] = distances[i] * (1 - weight) + wanted * weight;
            }
            ++i;
        }
    }

    /// New matter takes the look of the surface that it grew from. So does the air that comes to
    /// lie next to it, since a vertex blends both ends of its edge.
    void coat_new_surface(const VoxelRange& part, const TrueDistance::Tile& field,
                          VoxelBuffer& voxels) const {
        if (voxels.materials.is_uniform() && voxels.color.is_uniform() &&
            voxels.type.is_uniform()) {
            return;
        }
        for (const Vec3i& voxel : part) {
            const std::size_t i = field.patch.index(voxel);
            const float before = field.distances[i];
            const float now = voxels.sdf[i];
            const bool nears_the_surface = now < 1.5F && !field.patch.touches_surface(i);
            if (is_matter(before) || now >= before || !(is_matter(now) || nears_the_surface)) {
                continue;
            }
            if (const SurfacePoint* const point = field_->point_nearest_to(voxel, field)) {
                voxels.materials.edit()[i] = point->materials;
                voxels.color.edit()[i] = point->color;
                voxels.type.edit()[i] = is_matter(now) ? point->type : voxels.type[i];
            }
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
    VoxelRange surveyed_;
    std::optional<TrueDistance> field_;  ///< None if it needs no distances.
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
                                            shell_of(brush.mode), rules.simd, rules.precision));
    KARST_TRY(check_edit_bounds(stamp.bounds(), rules.precision));
    if (const Vec3d size = stamp.reach().size();
        std::max({size.x, size.y, size.z}) > 2 * max_edit_size) {
        return fail(
            "the transform stretches the brush too unevenly; size the shape itself instead");
    }
    return std::make_unique<BrushStroke>(brush, std::move(stamp), rules);
}

}  // namespace karst::modifiers
