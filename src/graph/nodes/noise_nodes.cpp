// Noise, domain warps and spots.
#include "core/text.hpp"
#include "graph/compile/resource_pool.hpp"
#include "graph/nodes/node_context.hpp"
#include "graph/nodes/noise_pins.hpp"

namespace karst::graph {
namespace {

std::vector<Scalar> point_of(NodeContext& node, Op op) {
    std::vector<Scalar> point{node("x"), node("y")};
    if (info(op).inputs == 3) {
        point.push_back(node("z"));
    }
    return point;
}

template <Op Operation, class Settings>
Value lower_noise(NodeContext& node) {
    const std::vector<Scalar> point = point_of(node, Operation);
    Settings settings;
    read_pins(node, settings);
    return node.emit(Operation, point, node.resources().get(settings, point.size()));
}

template <Op Operation>
Value lower_spots(NodeContext& node) {
    const std::vector<Scalar> point = point_of(node, Operation);
    const SpotGrid grid{node.integer("seed"), node.constant("cell_size"), node.constant("jitter")};
    if (grid.cell_size <= 0) {
        return node.fail(concat("\"cell_size\" is ", grid.cell_size, "; use a size above 0"));
    }
    const Scalar radius = node("spot_radius");
    return less(node.emit(Operation, point, node.resources().get(grid)), radius * radius);
}

}  // namespace

void add_noise_nodes(NodeRegistry& registry) {
    registry.start_group("Noise");
    registry
        .add("Noise2D",
             "Fractal noise from about -1 to 1, with FastNoiseLite's values. Give `period`, the "
             "size of its largest features, or `frequency`.",
             at_position(2, pins_of(NoiseSettings{})), lower_noise<Op::noise2, NoiseSettings>)
        .aliases = {"FastNoise2D", "FastNoise2_2D"};
    registry
        .add("Noise3D", "Like Noise2D, in a volume.", at_position(3, pins_of(NoiseSettings{})),
             lower_noise<Op::noise3, NoiseSettings>)
        .aliases = {"FastNoise3D", "FastNoise2_3D"};

    NodeDefinition& warp2 =
        registry.add("Warp2D", "The point, moved by noise by up to about `amplitude`.",
                     at_position(2, pins_of(WarpSettings{})), lower_noise<Op::warp2, WarpSettings>);
    warp2.outputs = numbers({"x", "y"});
    warp2.aliases = {"FastNoiseGradient2D"};
    NodeDefinition& warp3 =
        registry.add("Warp3D", "Like Warp2D, in a volume.", at_position(3, pins_of(WarpSettings{})),
                     lower_noise<Op::warp3, WarpSettings>);
    warp3.outputs = numbers({"x", "y", "z"});
    warp3.aliases = {"FastNoiseGradient3D"};

    const std::vector<PinInfo> spots{number("spot_radius", 5), integer("seed", 42),
                                     constant("cell_size", 32), constant("jitter", 0.9)};
    registry.add(
        "Spots2D",
        "1 inside a disc, else 0. Each cell of a grid has one disc, cut off at its border.",
        at_position(2, spots), lower_spots<Op::spot2>);
    registry.add("Spots3D", "Like Spots2D, with balls: for pockets of ore.", at_position(3, spots),
                 lower_spots<Op::spot3>);
}

}  // namespace karst::graph
