// What water does to a height: gullies and rivers.
#include "graph/src/nodes/collected.hpp"
#include "graph/src/routines/erosion.hpp"
#include "graph/src/routines/rivers.hpp"
#include "graph/src/routines/sphere_map.hpp"

namespace karst::graph {
namespace {

/// The pin whose slope the water follows.
std::string_view course_pin(const NodeContext& node) {
    return node.is_given("follow") ? "follow" : "height";
}

Scalar within_worlds(Scalar coordinate) {
    return clamp(coordinate, -0x1p32F, 0x1p32F);
}

Scalar pin_at(NodeContext& node, std::string_view pin, const Vector& place) {
    return node.value(pin, node.query().at(place)).number();
}

/// The results of class Erosion at a place. `up` is none on a plane.
std::vector<Scalar> gullies_at(NodeContext& node, const Vector& place,
                               const std::optional<Vector>& up) {
    const float period = node.constant("period", 0.01F, 1e9F);
    const noise::GullySettings settings{.seed = node.seed(),
                                        .frequency = 1 / period,
                                        .octaves = node.integer("octaves", 1, 16),
                                        .lacunarity = node.constant("lacunarity", 1, 8),
                                        .gain = node.constant("gain", 0, 2),
                                        .branching = node.constant("branching", 0, 8),
                                        .full_slope = node.constant("full_slope", 1e-4F, 100),
                                        .rounding = node.constant("rounding", 0, 2)};

    // A wide step keeps small bumps from turning large gullies.
    const float step = period / 8;
    const Scalar here = pin_at(node, course_pin(node), place);
    Vector slope = all(0);
    for (std::size_t axis = 0; axis < slope.size(); ++axis) {
        if (up || axis != 1) {
            Vector moved = place;
            moved[axis] = moved[axis] + step;
            slope[axis] = (pin_at(node, course_pin(node), moved) - here) * (1 / step);
        }
    }
    if (up) {
        slope = slope - *up * all(dot(slope, *up));
    }

    std::vector<Scalar> operands{within_worlds(place[0]), up ? within_worlds(place[1]) : 0,
                                 within_worlds(place[2]), pin_at(node, "flat", place)};
    operands.insert(operands.end(), slope.begin(), slope.end());
    for (std::size_t axis = 0; up && axis < up->size(); ++axis) {
        operands.push_back(clamp((*up)[axis], -1, 1));
    }
    const auto erosion = std::make_shared<const Erosion>(
        settings, node.constant("lod_cutoff", 0, 1024), node.simd_level());
    return node.emit_routine(erosion, operands);
}

Value eroded_at(NodeContext& node, const Vector& place, std::span<const Scalar> gullies) {
    return node.pick({pin_at(node, "height", place) + pin_at(node, "depth", place) * gullies[0],
                      smoothstep(0.55F, 0.95F, gullies[1]),
                      smoothstep(-0.55F, -0.95F, gullies[1])});
}

Value lower_plane_erosion(NodeContext& node) {
    const Vector place = node.query().position;
    return eroded_at(node, place, gullies_at(node, place, std::nullopt));
}

/// The gullies are the same all the way up from the centre, so a SphereMap works them out once.
Value lower_planet_erosion(NodeContext& node) {
    const float radius = node.constant("radius", 1, 0x1p30F);
    const Vector on_sphere = node.world_position();
    const Vector middle = node.value("center", node.query().at(on_sphere)).vector();
    const std::vector<Scalar> mapped =
        gullies_at(node, middle + on_sphere, on_sphere / all(radius));

    const Vector center = node.vector("center");
    const Vector offset = node.query().position - center;
    const Vector place = center + offset * all(radius / max(length(offset), 1e-6F));
    if (node.is_in_vain()) {
        return eroded_at(node, place, mapped);
    }
    const auto map = std::make_shared<const SphereMap>(
        node.program_for({.values = {node.id_of(mapped[0]), node.id_of(mapped[1])}}), radius,
        noise::gully_limit);
    return eroded_at(node, place, node.emit_routine(map, offset));
}

Value lower_rivers(NodeContext& node) {
    const Scalar height = node("height");
    const Scalar course =
        tame(node.value(course_pin(node), node.query().at(node.world_position())).number());
    const float cell_size = node.constant("cell_size", 16, 1 << 20);
    const RiverSettings settings{
        .seed = node.seed(),
        .cell_size = cell_size,
        .sea_level = node.constant("sea_level", -max_coordinate, max_coordinate),
        .sink = node.constant("sink", 0, max_coordinate),
        .max_cut = node.constant("max_cut", 0, max_coordinate),
        .source = node.integer("source", 1, 256),
        .width = node.constant("width", 0.01F, cell_size / 2)};
    const float valley = node.constant("valley", 1, 4 * cell_size);
    const float lod_cutoff = node.constant("lod_cutoff", 0, 1024);
    const Vector at = node.query().position + node.vector("bend");
    const Scalar depth = max(node("depth"), 0);
    const Scalar bank_slope = max(node("bank_slope"), 0);
    if (node.is_in_vain()) {
        return Scalar(0);
    }
    const ValueId ground = node.id_of(course);
    const auto rivers = std::make_shared<const Rivers>(
        node.program_for({.sdf = ground, .values = {ground}}), settings, valley, lod_cutoff);
    const std::vector<Scalar> results =
        node.emit_routine(rivers, std::array<Scalar, 4>{at[0], 0, at[2], height});
    const Scalar shore = results[Rivers::shore];
    const Scalar level = results[Rivers::level];
    const float sea = settings.sea_level;

    // The bed and the banks are made to fit the water, and the valley leads from them to the
    // ground.
    const Scalar profile = level + max(min(shore, 0) * 0.6F, -depth) + max(shore, 0) * bank_slope;
    const Scalar shaped = mix(profile, height, smoothstep(0, valley, shore));
    // A river's mouth may cut into the coast, but builds nothing in the sea.
    const Scalar carved = mix(min(shaped, height), shaped, smoothstep(sea, sea + 2, level));
    const Scalar is_near = less(shore, valley);

    // Beside a river the water dives under the bank, and soon joins the sea.
    const Scalar inland = max(shore - 1, 0);
    const Scalar hidden = mix(level, min(level, carved), clamp(inland, 0, 1)) - inland * 0.25F;
    const Scalar water = max(mix(hidden, sea, smoothstep(valley / 2, valley, shore)), sea);
    return node.pick({select(is_near, carved, height), select(is_near, water, sea), shore});
}

std::vector<PinInfo> erosion_pins(std::vector<PinInfo> pins) {
    pins.insert(pins.begin(), number("height"));
    pins.insert(pins.end(),
                {number("follow"), constant("period", 256), number("depth", 30),
                 integer("octaves", 5), constant("lacunarity", 2), constant("gain", 0.5),
                 constant("branching", 1), constant("full_slope", 0.3), constant("rounding", 0.1),
                 number("flat"), integer("seed", 0), constant("lod_cutoff", 2)});
    return pins;
}

}  // namespace

void add_landscape_nodes(NodeRegistry& registry) {
    registry.start_group("Erosion and rivers");
    registry
        .add("Erode",
             "`height`, with gullies and ridges that run down its slope and branch. It also gives "
             "masks of both.",
             erosion_pins({}), lower_plane_erosion)
        .outputs = numbers({"height", "ridges", "creeks"});
    registry
        .add("ErodePlanet",
             "The same for a height above a sphere. Its inputs are asked for on the sphere, under "
             "the voxel.",
             erosion_pins({vector("center"), constant("radius", 1000)}), lower_planet_erosion)
        .outputs = numbers({"height", "ridges", "creeks"});
    registry
        .add("Rivers",
             "`height`, with the valleys of rivers that run downhill, join, and end in a lake or "
             "the sea. `water` is the height of all three, for a RenderSurface.",
             {number("height"), number("follow"), constant("sea_level", 0),
              constant("cell_size", 192), integer("source", 6), constant("width", 32),
              number("depth", 4), constant("valley", 64), number("bank_slope", 0.3),
              constant("sink", 3), constant("max_cut", 40), vector("bend"), integer("seed", 0),
              constant("lod_cutoff", 1)},
             lower_rivers)
        .outputs = numbers({"height", "water", "shore"});
}

}  // namespace karst::graph
