#include "integrations/godot/src/worlds/builtin_generators.hpp"

#include "integrations/godot/src/voxels/channel_values.hpp"
#include "integrations/godot/src/worlds/graph_arguments.hpp"
#include "karst/generators/builtin_graphs.hpp"

namespace karst::godot {
namespace {

/// Godot numbers these as Karst does.
template <class Enum>
Enum enum_field(const Variant& resource, const char* name, Enum last) {
    return static_cast<Enum>(
        in_range<int>(resource.field<std::int64_t>(name), name, 0, static_cast<int>(last)));
}

WarpSettings read_warp(const Variant& noise) {
    return {.type = enum_field(noise, "domain_warp_type", WarpType::basic_grid),
            .seed = noise.field<std::int32_t>("seed"),
            .frequency = noise.field<float>("domain_warp_frequency"),
            .amplitude = noise.field<float>("domain_warp_amplitude"),
            .fractal = enum_field(noise, "domain_warp_fractal_type", WarpFractal::independent),
            .octaves = noise.field<int>("domain_warp_fractal_octaves"),
            .lacunarity = noise.field<float>("domain_warp_fractal_lacunarity"),
            .gain = noise.field<float>("domain_warp_fractal_gain")};
}

/// From a FastNoiseLite.
NoiseSource read_noise(const Variant& noise) {
    if (noise.is_null()) {
        refuse("the generator has no noise; give it a new FastNoiseLite");
    }
    const NoiseSettings settings{
        .type = enum_field(noise, "noise_type", NoiseType::value),
        .seed = noise.field<std::int32_t>("seed"),
        .frequency = noise.field<float>("frequency"),
        .fractal = enum_field(noise, "fractal_type", FractalType::ping_pong),
        .octaves = noise.field<int>("fractal_octaves"),
        .lacunarity = noise.field<float>("fractal_lacunarity"),
        .gain = noise.field<float>("fractal_gain"),
        .weighted_strength = noise.field<float>("fractal_weighted_strength"),
        .ping_pong_strength = noise.field<float>("fractal_ping_pong_strength"),
        .cellular_distance =
            enum_field(noise, "cellular_distance_function", CellularDistance::hybrid),
        .cellular_result = enum_field(noise, "cellular_return_type", CellularResult::distance2_div),
        .cellular_jitter = noise.field<float>("cellular_jitter")};
    NoiseSource source{settings, noise.field<Vec3>("offset")};
    if (noise.field<bool>("domain_warp_enabled")) {
        source.warp = read_warp(noise);
    }
    return source;
}

std::shared_ptr<const Image> read_heights(const Variant& generator) {
    const Variant image = generator.call("_get_heights"_name);
    if (image.is_null()) {
        refuse("the generator has no image that can be read; give it a heightmap");
    }
    return read_image(image);
}

BlockType read_block_type(const Variant& generator, bool is_blocky) {
    if (!is_blocky && to_channel(generator.field<std::int64_t>("channel")) == ChannelId::sdf) {
        return std::nullopt;
    }
    return generator.field<std::uint16_t>("voxel_type");
}

HeightSettings read_height(const Variant& generator, BlockType type) {
    return {.start = generator.field<float>("height_start"),
            .range = generator.field<float>("height_range"),
            .offset = generator.field<glm::vec2>("offset"),
            .distance_scale = generator.field<float>("iso_scale"),
            .type = type};
}

}  // namespace

Graph builtin_graph(const std::string& kind, const Variant& generator, bool is_blocky) {
    if (kind.empty()) {
        refuse("the generator is of a base class, which makes no ground; use one such as ",
               "KarstGeneratorNoise2D, or extend KarstGeneratorScript");
    }
    const BlockType type = read_block_type(generator, is_blocky);
    if (kind == "flat") {
        return make_graph(FlatGround{generator.field<float>("height"), type});
    }
    if (kind == "waves") {
        return make_graph(WaveGround{read_height(generator, type),
                                     generator.field<glm::vec2>("pattern_size"),
                                     generator.field<glm::vec2>("pattern_offset")});
    }
    if (kind == "image") {
        return make_graph(ImageGround{read_height(generator, type), read_heights(generator),
                                      generator.field<bool>("blur_enabled")});
    }
    if (kind == "noise_2d") {
        return make_graph(NoiseGround{read_height(generator, type), read_noise(generator["noise"]),
                                      read_curve(generator["curve"])});
    }
    if (kind == "noise") {
        return make_graph(NoiseVolume{generator.field<float>("height_start"),
                                      generator.field<float>("height_range"),
                                      read_noise(generator["noise"]), type});
    }
    refuse("there is no generator ", quote(kind), "; use flat, waves, image, noise_2d or noise");
}

}  // namespace karst::godot
