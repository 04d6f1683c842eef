// Noise, domain warps and spots.
#include "core/src/text.hpp"
#include "graph/src/compile/resource_pool.hpp"
#include "graph/src/nodes/node_context.hpp"
#include "graph/src/nodes/noise_pins.hpp"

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
    if constexpr (std::is_same_v<Settings, NoiseSettings>) {
        const float cutoff = node.constant("lod_cutoff", 0, 1024);
        if (cutoff > 0 && settings.fractal != FractalType::none) {
            return node.emit(point.size() == 2 ? Op::lod_noise2 : Op::lod_noise3, point,
                             node.resources().get(settings, point.size(), cutoff));
        }
    }
    return node.emit(Operation, point, node.resources().get(settings, point.size()));
}

template <Op Operation>
Value lower_spots(NodeContext& node) {
    const std::vector<Scalar> point = point_of(node, Operation);
    const SpotGrid grid{node.seed(), node.constant("cell_size"), node.constant("jitter")};
    if (grid.cell_size <= 0) {
        return node.fail(concat("\"cell_size\" is ", grid.cell_size, "; use a size above 0"));
    }
    const Scalar radius = node("spot_radius");
    return less(node.emit(Operation, point, node.resources().get(grid)), radius * radius);
}

/// The sum of single octaves, whose kinds a text lists. The last kind serves the rest.
template <Op Operation>
Value lower_advanced_noise(NodeContext& node) {
    const std::vector<Scalar> point = point_of(node, Operation);
    const std::vector<std::string_view> kinds = find_noise_kinds();
    const std::string list = node.text("types");
    std::string_view rest = list;
    NoiseSettings settings{.seed = node.seed(),
                           .frequency = 1 / node.constant("period", 1e-6F, 1e12F),
                           .fractal = FractalType::none};
    Scalar sum = 0;
    Scalar amplitude = node("amplitude");
    for (int octave = node.integer("octaves", 1, max_noise_octaves); octave > 0; --octave) {
        const std::string_view name = trim(rest.substr(0, rest.find(',')));
        rest.remove_prefix(rest.find(',') + 1);  // Nothing, if there is no comma.
        const auto kind = std::find_if(kinds.begin(), kinds.end(), [&](std::string_view known) {
            return same_name(known, name);
        });
        if (kind == kinds.end()) {
            return node.fail(concat("\"types\" has ", quote(name), "; ", suggest(name, kinds)));
        }
        settings.type = static_cast<NoiseType>(kind - kinds.begin());
        sum = sum +
              amplitude * node.emit(Operation, point, node.resources().get(settings, point.size()));
        amplitude = amplitude * node("gain");
        settings.frequency *= node.constant("lacunarity");
        settings.seed = static_cast<std::int32_t>(static_cast<std::uint32_t>(settings.seed) + 1);
    }
    return sum;
}

/// The nearest feature point, and then the nearest of its borders with the others (Inigo Quilez).
Value lower_cell_borders(NodeContext& node) {
    const Scalar period = node("period");
    const Scalar x = node("x") / period;
    const Scalar y = node("y") / period;
    const Scalar jitter = clamp(node("jitter"), 0, 1);
    std::vector<std::array<Scalar, 3>> points;  // From the sample, and the square of that.
    for (const float row : {-1.0F, 0.0F, 1.0F, 2.0F}) {
        for (const float column : {-1.0F, 0.0F, 1.0F, 2.0F}) {
            const Scalar cell_x = floor(x - 0.5F) + column;
            const Scalar cell_y = floor(y - 0.5F) + row;
            const Scalar seed = hash(hash(node.varying_seed(), cell_x), cell_y);
            const Scalar to_x = cell_x - x + 0.5F + jitter * (random(seed, 0) - 0.5F);
            const Scalar to_y = cell_y - y + 0.5F + jitter * (random(seed, 1) - 0.5F);
            points.push_back({to_x, to_y, to_x * to_x + to_y * to_y});
        }
    }
    std::array<Scalar, 3> nearest = points[0];
    for (const std::array<Scalar, 3>& point : points) {
        const Scalar is_nearer = less(point[2], nearest[2]);
        std::transform(point.begin(), point.end(), nearest.begin(), nearest.begin(),
                       [&](Scalar a, Scalar b) { return select(is_nearer, a, b); });
    }
    Scalar border = 2;
    for (const std::array<Scalar, 3>& point : points) {
        const Scalar apart = length(point[0] - nearest[0], point[1] - nearest[1]);
        border = min(border, select(apart, (point[2] - nearest[2]) / max(2 * apart, 1e-6F), 2));
    }
    return max(border, 0) * period;
}

void add_presets(NodeRegistry& registry) {
    const std::vector<PinInfo> perlin =
        pins_of(NoiseSettings{.type = NoiseType::perlin, .fractal = FractalType::none});
    const std::vector<PinInfo> cellular =
        pins_of(NoiseSettings{.type = NoiseType::cellular, .fractal = FractalType::none});
    registry.add("PerlinNoise2D", "Noise2D with other defaults.", at_position(2, perlin),
                 lower_noise<Op::noise2, NoiseSettings>);
    registry.add("PerlinNoise3D", "Noise3D with other defaults.", at_position(3, perlin),
                 lower_noise<Op::noise3, NoiseSettings>);
    registry.add("CellularNoise2D", "Noise2D with other defaults.", at_position(2, cellular),
                 lower_noise<Op::noise2, NoiseSettings>);
    registry.add("CellularNoise3D", "Noise3D with other defaults.", at_position(3, cellular),
                 lower_noise<Op::noise3, NoiseSettings>);

    const std::vector<PinInfo> advanced{{"types", PinType::text, "perlin"},
                                        constant("period", 64),
                                        number("amplitude", 1),
                                        integer("octaves", 3),
                                        constant("lacunarity", 2),
                                        number("gain", 0.5),
                                        integer("seed", 0)};
    registry.add(
        "AdvancedNoise2D",
        "A sum of octaves, each of its own kind: `types` is a list such as \"perlin, cellular\".",
        at_position(2, advanced), lower_advanced_noise<Op::noise2>);
    registry.add("AdvancedNoise3D", "The same in a volume.", at_position(3, advanced),
                 lower_advanced_noise<Op::noise3>);
    registry.add("TrueDistanceCellularNoise2D",
                 "The distance to the nearest border between cells about `period` wide.",
                 at_position(2, {number("period", 64), number("jitter", 0.8), number("seed")}),
                 lower_cell_borders);
}

}  // namespace

void add_noise_nodes(NodeRegistry& registry) {
    registry.start_group("Noise");
    registry
        .add("Noise2D",
             "Fractal noise from about -1 to 1, with FastNoiseLite's values. Give `period`, the "
             "size of its largest features, or `frequency`. Above LOD 0, it leaves out the octaves "
             "whose period is less than `lod_cutoff` cells; 2 is a good value.",
             at_position(2, pins_of(NoiseSettings{})), lower_noise<Op::noise2, NoiseSettings>)
        .aliases = {"FastNoise2D", "FastNoise2_2D"};
    registry
        .add("Noise3D", "Like Noise2D, in a volume.", at_position(3, pins_of(NoiseSettings{})),
             lower_noise<Op::noise3, NoiseSettings>)
        .aliases = {"FastNoise3D", "FastNoise2_3D"};

    add_presets(registry);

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
