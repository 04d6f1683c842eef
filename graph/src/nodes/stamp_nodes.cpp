// Stamps: points and splines that shape the ground.
//
// A node lowers to two things. The first is the formula of one stamp, from the voxel's position,
// the ground and the point's attributes to the new ground. That becomes a program of its own. The
// second is a routine that finds the stamps near a batch and runs the program for each. Its result
// is chosen only where its mask is not 0, so bounds drop it from a chunk that no stamp touches.
#include <algorithm>

#include "core/src/text.hpp"
#include "graph/src/nodes/collected.hpp"
#include "graph/src/nodes/point_attributes.hpp"
#include "graph/src/nodes/point_tables.hpp"
#include "graph/src/routines/point_stamps.hpp"
#include "graph/src/routines/spline_stamps.hpp"
#include "graph/src/run/point_evaluator.hpp"

namespace karst::graph {
namespace {

constexpr std::string_view ground_datum = "ground under a stamp";
constexpr float farthest_stamp = 1 << 20;

enum class StampKind : std::uint8_t { height, surface };
enum class StampSource : std::uint8_t { points, splines };
enum class HeightMode : std::uint8_t { replace, add, raise, lower };
enum class SurfaceMode : std::uint8_t { unite, subtract, replace, paint };

/// A voxel as one stamp sees it.
struct StampSpace {
    Vector local;         ///< In the stamp's own axes and units.
    Scalar base = 0;      ///< For a height: that of its point.
    Scalar scale = 1;     ///< Of its heights or distances.
    Scalar distance = 0;  ///< From its point, in its own units.
    Scalar radius = 0;    ///< Up to which it has its full weight.
};

/// A height turns with its point's heading alone, since it cannot tilt.
StampSpace space_of_point(NodeContext& node, StampKind kind) {
    const Vector position = point_attribute(node, position_attribute).vector();
    const Value rotation = point_attribute(node, rotation_attribute);
    const Vector scale = point_attribute(node, scale_attribute).vector();
    const Vector offset = node.world_position() - position;
    StampSpace seen{.radius = node.constant("radius", 0, farthest_stamp)};
    if (kind == StampKind::height) {
        const Vector side = rotate(rotation, {1, 0, 0});
        const Scalar size = length(side[0], side[2]);
        const Scalar cosine = select(less(size, 1e-6F), 1, side[0] / max(size, 1e-6F));
        const Scalar sine = select(less(size, 1e-6F), 0, side[2] / max(size, 1e-6F));
        seen.local = {(offset[0] * cosine + offset[2] * sine) / scale[0], 0,
                      (offset[2] * cosine - offset[0] * sine) / scale[2]};
        seen.base = position[1];
        seen.scale = scale[1];
    } else {
        const Value back(PinType::rotation, {rotation[0], rotation[1], rotation[2], -rotation[3]});
        seen.local = rotate(back, offset) / scale;
        seen.scale = min(min(abs(scale[0]), abs(scale[1])), abs(scale[2]));
    }
    // A stamp without a size is nowhere.
    const Scalar has_size = kind == StampKind::height ? scale[0] * scale[2] : seen.scale;
    seen.distance = select(has_size, length(seen.local), far_distance);
    return seen;
}

StampSpace space_of_spline(NodeContext& node, StampKind kind) {
    const auto stored = [&](std::size_t place) { return stored_attribute(node, place); };
    return {.local = {stored(slot::on_spline),
                      kind == StampKind::height ? 0 : stored(slot::on_spline + 1),
                      stored(slot::on_spline + 2)},
            .base = point_attribute(node, position_attribute)[1],
            .distance = stored(slot::from_spline),
            .radius = stored(slot::width) * 0.5F};
}

/// The formula of one stamp, in the order of namespace `stamped`.
class StampFormula {
public:
    StampFormula(NodeContext& node, StampKind kind, StampSource source)
        : node_(node),
          space_(source == StampSource::points ? space_of_point(node, kind)
                                               : space_of_spline(node, kind)),
          ground_(node.tape_input(given_sdf)) {
        const Scalar under = kind == StampKind::height ? ground_ - space_.base : ground_;
        query_ = at_points(node).at(space_.local).with(ground_datum, under / space_.scale);
        const float falloff = node.constant("falloff", 0, farthest_stamp);
        const Scalar fade =
            falloff > 0
                ? apply(Op::hermite, {(space_.radius + falloff - space_.distance) / falloff})
                : less(space_.distance, space_.radius);
        weight_ = fade * clamp(at_stamp("strength"), 0, 1);
        smoothness_ = at_stamp("smoothness");
        if (kind == StampKind::height) {
            add_height();
        } else {
            add_surface();
        }
    }

    [[nodiscard]] StampBody body() const {
        Outputs outputs;
        for (const Scalar& value : values_) {
            outputs.values.push_back(node_.id_of(value));
        }
        return StampBody(node_.program_for(std::move(outputs)));
    }

    /// Its materials and attributes are among the results, in their order.
    [[nodiscard]] const Surface& shape() const { return shape_; }

private:
    Scalar at_stamp(std::string_view pin) { return node_.value(pin, query_).number(); }

    void add_height() {
        const Scalar rise = at_stamp("stamp") * space_.scale;
        const Scalar own = space_.base + rise;
        Scalar changed = own;
        switch (node_.choice<HeightMode>("mode")) {
            case HeightMode::replace:
                break;
            case HeightMode::add:
                changed = ground_ + rise;
                break;
            case HeightMode::raise:
                changed = -smooth_min(-ground_, -own, smoothness_);
                break;
            case HeightMode::lower:
                changed = smooth_min(ground_, own, smoothness_);
                break;
        }
        values_ = {mix(ground_, changed, weight_), weight_};
    }

    void add_surface() {
        shape_ = node_.is_given("stamp")
                     ? NodeContext::object<Surface>(node_.value("stamp", query_))
                     : Surface{space_.distance - space_.radius};
        const Scalar own = shape_.distance * space_.scale;
        Scalar changed = own;
        Scalar share = 1;
        switch (node_.choice<SurfaceMode>("mode")) {
            case SurfaceMode::unite:
                changed = smooth_min(ground_, own, smoothness_);
                share = merge_share(ground_, own, smoothness_);
                break;
            case SurfaceMode::subtract:
                changed = -smooth_min(-ground_, own, smoothness_);
                share = merge_share(-ground_, own, smoothness_);
                break;
            case SurfaceMode::replace:
                break;
            case SurfaceMode::paint:
                changed = ground_;
                share = merge_share(0, own, smoothness_);
                break;
        }
        values_ = {mix(ground_, changed, weight_), weight_, clamp(share, 0, 1) * weight_};
        for (const auto& [material, weight] : shape_.materials) {
            values_.push_back(tame(weight));
        }
        for (const auto& [name, value] : shape_.attributes) {
            values_.push_back(tame(value));
        }
    }

    NodeContext& node_;
    StampSpace space_;
    Scalar ground_;
    Query query_;
    Scalar weight_;
    Scalar smoothness_;
    Surface shape_;
    std::vector<Scalar> values_;
};

/// The node's query at the position that its routine is given.
Query plain_query(NodeContext& node) {
    return node.query().at(node.world_position());
}

/// What `on_ground` adds to the y of a point or of a spline's control point.
Scalar lift_of(NodeContext& node, StampKind kind) {
    const bool lifts = kind == StampKind::height && node.constant("on_ground") != 0;
    return lifts ? tame(node.value("height", plain_query(node)).number()) : 0;
}

std::shared_ptr<const Routine> stamps_at_points(NodeContext& node, StampKind kind,
                                                const StampFormula& formula) {
    constexpr double most_points_in_a_tile = 250'000;
    const auto plan =
        NodeContext::object<PointStage::Pointer>(node.value("points", plain_query(node)));
    const Scalar priority = tame(node.value("priority", at_points(node)).number());
    const Scalar lift = lift_of(node, kind);
    PointStamps::Settings settings{.is_flat = kind == StampKind::height,
                                   .radius = node.constant("radius", 0, farthest_stamp) +
                                             node.constant("falloff", 0, farthest_stamp),
                                   .max_scale = node.constant("max_scale", 0.01F, 1000),
                                   .lod_cutoff = node.constant("lod_cutoff", 0, 1024)};
    if (node.is_in_vain() || plan == nullptr) {
        return nullptr;
    }
    points::Stage stage(plan, node.precision(),
                        [&](Outputs outputs) { return node.program_for(std::move(outputs)); });
    settings.max_scale = std::max(settings.max_scale, stage.largest_listed_scale());
    if (settings.radius * settings.max_scale > 4 * farthest_stamp) {
        node.fail(concat("with its scale a stamp reaches more than ", 4 * farthest_stamp,
                         " voxels; make it smaller"));
        return nullptr;
    }
    const auto stamps = std::make_shared<const PointStamps>(
        formula.body(), std::move(stage),
        node.program_for({.values = {node.id_of(priority), node.id_of(lift)}}), settings);
    if (stamps->points_per_tile() > most_points_in_a_tile) {
        node.fail(
            "its points start out too close together for stamps of this size; give them larger "
            "cells, or make \"radius\" or \"max_scale\" less");
    }
    return stamps;
}

std::shared_ptr<const Routine> stamps_along_splines(NodeContext& node, StampKind kind,
                                                    const StampFormula& formula) {
    std::vector<Spline> splines = read_splines(node);
    const Scalar lift = lift_of(node, kind);
    const SplineStamps::Settings settings{kind == StampKind::height,
                                          node.constant("falloff", 0, farthest_stamp),
                                          node.constant("lod_cutoff", 0, 1024)};
    if (node.is_in_vain()) {
        return nullptr;
    }
    const Program ground = node.program_for({.values = {node.id_of(lift)}});
    for (Spline& spline : splines) {
        for (SplinePoint& point : spline) {
            float height = 0;
            evaluate_values(ground, std::span<const Vec3d>(&point.place, 1), {&height, 1});
            point.place.y +=
                static_cast<double>(std::clamp<float>(height, -max_coordinate, max_coordinate));
        }
    }
    return std::make_shared<const SplineStamps>(formula.body(), splines, settings);
}

/// The ground with the looks that the stamps have left on it.
Surface stamped_surface(const Surface& ground, const Surface& shape,
                        std::span<const Scalar> results) {
    const auto covered = [&](Scalar before, Scalar added) {
        return select(results[stamped::mask], before * results[stamped::kept] + added, before);
    };
    Surface surface = ground;
    surface.distance = select(results[stamped::mask], results[stamped::ground], ground.distance);
    std::size_t next = stamped::looks;
    if (!shape.materials.empty()) {
        Materials added;
        for (const auto& [material, weight] : shape.materials) {
            added[material] = results[next];
            ++next;
        }
        surface.materials = ground.materials.empty() ? only_material(0) : ground.materials;
        for (const auto& [material, weight] : shape.materials) {
            surface.materials.try_emplace(material, 0);
        }
        for (auto& [material, weight] : surface.materials) {
            weight = covered(weight, added[material]);
        }
    }
    for (const auto& [name, value] : shape.attributes) {
        surface.attributes[name] = covered(surface.attributes[name], results[next]);
        ++next;
    }
    return surface;
}

template <StampKind Kind, StampSource From>
Value lower_stamps(NodeContext& node) {
    const Surface ground =
        Kind == StampKind::height ? Surface{node("height")} : node.surface("surface");
    const StampFormula formula(node, Kind, From);
    std::shared_ptr<const Routine> routine = From == StampSource::points
                                                 ? stamps_at_points(node, Kind, formula)
                                                 : stamps_along_splines(node, Kind, formula);
    if (node.is_in_vain() || routine == nullptr) {
        return Scalar(0);
    }
    const Vector at = node.query().position;
    const std::vector<Scalar> results = node.emit_routine(
        std::move(routine),
        std::array{at[0], Kind == StampKind::height ? 0 : at[1], at[2], ground.distance});
    if (node.output() == 1) {
        return results[stamped::mask];
    }
    Surface surface = stamped_surface(ground, formula.shape(), results);
    if (Kind == StampKind::height) {
        return surface.distance;
    }
    const auto mode = node.choice<SurfaceMode>("mode");
    if (mode == SurfaceMode::unite || mode == SurfaceMode::replace) {
        surface.bounds = infinite_box();
    }
    return surface.value();
}

template <StampKind Kind, StampSource From>
void add_stamp_node(NodeRegistry& registry, std::string_view name, std::string_view description) {
    constexpr bool is_height = Kind == StampKind::height;
    constexpr bool has_points = From == StampSource::points;
    const PinInfo ground = is_height ? number("height") : required("surface", PinType::surface);
    std::vector<PinInfo> pins{
        ground,
        has_points ? required("points", PinType::points) : required("spline", PinType::table),
        is_height ? number("stamp") : required("stamp", PinType::surface),
        is_height ? choice("mode", {"replace", "add", "raise", "lower"})
                  : choice("mode", {"union", "subtract", "replace", "paint"}),
        has_points ? constant("radius", 16) : constant("width", 8),
        constant("falloff", 16),
        number("smoothness"),
        number("strength", 1)};
    if (is_height) {
        pins.push_back(constant("on_ground", 0));
    }
    if (has_points) {
        pins.insert(pins.end(), {number("priority"), constant("max_scale", 2)});
    }
    pins.push_back(constant("lod_cutoff", 1));
    registry.add(name, description, std::move(pins), lower_stamps<Kind, From>).outputs = {
        required(ground.name, ground.type), required("mask", PinType::number)};
}

}  // namespace

void add_stamp_nodes(NodeRegistry& registry) {
    registry.start_group("Stamps");
    add_stamp_node<StampKind::height, StampSource::points>(
        registry, "StampHeight",
        "`height`, with `stamp` put at each point: a height above the point, which turns and "
        "scales "
        "with it. With the defaults, it levels a disc.");
    add_stamp_node<StampKind::surface, StampSource::points>(
        registry, "StampSurface",
        "`surface`, with `stamp` put at each point, turned and scaled with it. Without a `stamp`, "
        "that is a ball of `radius`.");
    add_stamp_node<StampKind::height, StampSource::splines>(
        registry, "StampHeightAlongSpline",
        "`height`, with `stamp` put along splines: a height above the spline, where x is across it "
        "and z along it. With the defaults, it cuts and fills a road.");
    add_stamp_node<StampKind::surface, StampSource::splines>(
        registry, "StampSurfaceAlongSpline",
        "`surface`, with `stamp` put along splines, where x is across, y above and z along. "
        "Without "
        "a `stamp`, that is a tube.");
    registry.add("GetStampGround",
                 "In a stamp, the ground as the earlier stamps have left it: its height above the "
                 "point, or its distance. It is in the stamp's own units.",
                 {}, [](NodeContext& n) -> Value {
                     return n.datum(ground_datum, "StampHeight or StampSurface");
                 });
}

}  // namespace karst::graph
