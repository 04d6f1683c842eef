#include "formats/src/godot/noise_resources.hpp"

namespace karst::formats::godot {
namespace {

void read_period(Properties& properties, float& frequency) {
    float period = 64;
    properties.read("period", period);
    if (period <= 0) {
        properties.refuse("period", "use a size above 0");
    }
    frequency = 1 / period;
}

/// Every kind of resource names these alike, after a prefix.
template <class Settings>
void read_octaves(Properties& properties, const std::string& prefix, Settings& settings) {
    properties.read(prefix + "fractal_octaves", settings.octaves);
    properties.read(prefix + "fractal_lacunarity", settings.lacunarity);
    properties.read(prefix + "fractal_gain", settings.gain);
}

void read_fractal(Properties& properties, NoiseSettings& noise) {
    properties.read("seed", noise.seed);
    properties.read_enum("fractal_type", noise.fractal, FractalType::ping_pong);
    read_octaves(properties, "", noise);
    properties.read("fractal_weighted_strength", noise.weighted_strength);
    properties.read("fractal_ping_pong_strength", noise.ping_pong_strength);
    properties.read("cellular_jitter", noise.cellular_jitter);
}

void read_fast_noise_lite(Properties& properties, NoiseSettings& noise) {
    read_fractal(properties, noise);
    properties.read_enum("noise_type", noise.type, NoiseType::value);
    properties.read_enum("cellular_distance_function", noise.cellular_distance,
                         CellularDistance::hybrid);
    properties.read_enum("cellular_return_type", noise.cellular_result,
                         CellularResult::distance2_div);
}

/// Godot's own FastNoiseLite.
ImportedNoise read_engine_noise(Properties& properties) {
    NoiseSource source{.noise = {.type = NoiseType::smooth_simplex,
                                 .frequency = 0.01F,
                                 .octaves = 5,
                                 .cellular_distance = CellularDistance::euclidean}};
    read_fast_noise_lite(properties, source.noise);
    properties.read("frequency", source.noise.frequency);
    properties.read("offset", source.offset);
    bool warped = false;
    properties.read("domain_warp_enabled", warped);
    if (warped) {
        WarpSettings warp{.type = WarpType::simplex,
                          .seed = source.noise.seed,
                          .frequency = 0.05F,
                          .fractal = WarpFractal::progressive,
                          .octaves = 5,
                          .lacunarity = 6};
        properties.read_enum("domain_warp_type", warp.type, WarpType::basic_grid);
        properties.read("domain_warp_amplitude", warp.amplitude);
        properties.read("domain_warp_frequency", warp.frequency);
        properties.read_enum("domain_warp_fractal_type", warp.fractal, WarpFractal::independent);
        read_octaves(properties, "domain_warp_", warp);
        source.warp = warp;
    }
    return {source};
}

/// godot_voxel's ZN_FastNoiseLite, whose defaults are ours.
ImportedNoise read_module_noise(Properties& properties) {
    NoiseSettings noise;
    read_fast_noise_lite(properties, noise);
    read_period(properties, noise.frequency);
    properties.read_enum("rotation_type_3d", noise.rotation, NoiseRotation::improve_xz_planes);
    return {{noise}};
}

/// FastNoise2's terraces and remapping.
std::optional<std::string> read_shaping(Properties& properties) {
    const auto number = [&](std::string_view name, float fallback) {
        properties.read(name, fallback);
        return fallback;
    };
    std::string formula = "value";
    if (number("terrace_enabled", 0) != 0) {
        const float steps = number("terrace_multiplier", 1);
        const float smoothness = std::max(number("terrace_smoothness", 0), 0.0F);
        const float ramp = 0.5F * smoothness / (1 + smoothness);
        const std::string scaled = concat("value * ", steps);
        formula = concat("(floor(", scaled, ") + smoothstep(", 0.5F - ramp, ", ", 0.5F + ramp,
                         ", fract(", scaled, "))) / ", steps);
    }
    if (number("remap_enabled", 0) != 0) {
        const float from = number("remap_input_min", -1);
        formula =
            concat("lerp(", number("remap_output_min", -1), ", ", number("remap_output_max", 1),
                   ", (", formula, " - ", from, ") / ", number("remap_input_max", 1) - from, ')');
    }
    return formula != "value" ? std::optional(formula) : std::nullopt;
}

ImportedNoise read_fast_noise2(Properties& properties) {
    constexpr int encoded_tree = 5;
    constexpr int cellular_value = 6;
    NoiseSettings noise{.seed = 1337,
                        .fractal = FractalType::none,
                        .cellular_distance = CellularDistance::euclidean};
    read_fractal(properties, noise);
    read_period(properties, noise.frequency);
    properties.read("noise_type", noise.type,
                    {NoiseType::simplex, NoiseType::simplex, NoiseType::perlin, NoiseType::value,
                     NoiseType::cellular, NoiseType::simplex, NoiseType::cellular});
    properties.read(
        "cellular_distance_function", noise.cellular_distance,
        {CellularDistance::euclidean, CellularDistance::euclidean_squared,
         CellularDistance::manhattan, CellularDistance::hybrid, CellularDistance::euclidean});
    properties.read(
        "cellular_return_type", noise.cellular_result,
        {CellularResult::distance, CellularResult::distance2_add, CellularResult::distance2_sub,
         CellularResult::distance2_mul, CellularResult::distance2_div});
    int kind = 0;
    properties.read("noise_type", kind);
    if (kind == cellular_value) {
        noise.cellular_result = CellularResult::cell_value;
    }
    return {{noise},
            read_shaping(properties),
            kind == encoded_tree
                ? "FastNoise2's encoded node trees cannot be read, so simplex noise stands in; "
                  "rebuild the tree from graph nodes"
                : "FastNoise2's values cannot be matched, so its settings are loaded onto Karst's "
                  "noise: the terrain is of the same kind, but not the same"};
}

}  // namespace

Result<ImportedNoise> read_noise(Project& project, const File& file, const Value& dictionary) {
    KARST_ASSIGN(const Resource resource,
                 project.follow(file, dictionary, "noise",
                                {"FastNoiseLite", "ZN_FastNoiseLite", "FastNoise2"}));
    Properties properties(resource.properties());
    ImportedNoise noise = resource.type == "FastNoiseLite"      ? read_engine_noise(properties)
                          : resource.type == "ZN_FastNoiseLite" ? read_module_noise(properties)
                                                                : read_fast_noise2(properties);
    KARST_TRY(within(resource.name, properties.result()));
    if (!resource["warp_noise"].is(Value::Kind::null)) {
        KARST_ASSIGN(noise.source.warp,
                     read_warp(project, *resource.file, resource.properties(), "warp_noise"));
    }
    return noise;
}

Result<WarpSettings> read_warp(Project& project, const File& file, const Value& dictionary,
                               std::string_view key) {
    KARST_ASSIGN(const Resource resource,
                 project.follow(file, dictionary, key, {"ZN_FastNoiseLiteGradient"}));
    Properties properties(resource.properties());
    WarpSettings warp;
    properties.read_enum("noise_type", warp.type, WarpType::basic_grid);
    properties.read("seed", warp.seed);
    read_period(properties, warp.frequency);
    properties.read("amplitude", warp.amplitude);
    properties.read_enum("fractal_type", warp.fractal, WarpFractal::independent);
    read_octaves(properties, "", warp);
    properties.read_enum("rotation_type_3d", warp.rotation, NoiseRotation::improve_xz_planes);
    KARST_TRY(within(resource.name, properties.result()));
    return warp;
}

}  // namespace karst::formats::godot
