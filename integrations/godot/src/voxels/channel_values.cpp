#include "integrations/godot/src/voxels/channel_values.hpp"

#include <cmath>

#include "core/src/voxel_range.hpp"
#include "karst/core/voxel_buffer.hpp"

namespace karst::godot {

ChannelId to_channel(std::int64_t number) {
    if (number < 0 || number == 4 || number > 5) {
        refuse("there is no channel ", number, "; use KarstBuffer.CHANNEL_TYPE, CHANNEL_SDF, ",
               "CHANNEL_COLOR, CHANNEL_MATERIAL or CHANNEL_DATA");
    }
    return static_cast<ChannelId>(number);
}

ChannelSet to_channel_set(std::int64_t mask) {
    const auto has = [&](ChannelId channel) { return (mask & bit_of(channel)) != 0; };
    return {.sdf = has(ChannelId::sdf),
            .type = has(ChannelId::type),
            .materials = has(ChannelId::material),
            .color = has(ChannelId::color),
            .data = has(ChannelId::data)};
}

std::uint16_t to_type(std::int64_t value) {
    return in_range<std::uint16_t>(value, "the type");
}

float to_distance(double value) {
    if (std::isnan(value)) {
        refuse("the distance is NaN; use a number, negative for matter");
    }
    constexpr auto furthest = static_cast<double>(far_distance);
    return static_cast<float>(std::clamp(value, -furthest, furthest));
}

Color to_color(std::int64_t rgba32) {
    const auto bits = in_range<std::uint32_t>(rgba32, "the colour");
    const auto byte = [&](unsigned shift) { return static_cast<std::uint8_t>(bits >> shift); };
    return {byte(24), byte(16), byte(8), byte(0)};
}

Color to_color(const Rgba& color) {
    const auto byte = [&](int channel) {
        const float share = std::fmin(std::fmax(color.channels[channel], 0.0F), 1.0F);
        return static_cast<std::uint8_t>(std::lround(255 * share));
    };
    return {byte(0), byte(1), byte(2), byte(3)};
}

MaterialBlend to_material(std::int64_t value) {
    return MaterialBlend::only(in_range<std::uint8_t>(value, "the material"));
}

MaterialBlend to_blend(const glm::ivec4& indices, const glm::vec4& weights) {
    const float sum = weights.x + weights.y + weights.z + weights.w;
    if (!std::isnormal(sum) || std::min({weights.x, weights.y, weights.z, weights.w}) < 0) {
        refuse("the weights sum to ", sum, "; use numbers of 0 or more, and not all 0");
    }
    // Rounding the running sum makes the bytes add up to 255.
    MaterialBlend blend;
    float so_far = 0;
    long given = 0;
    for (int slot = 0; slot < 4; ++slot) {
        so_far += weights[slot];
        const long due = std::lround(255 * (so_far / sum));
        blend.indices[slot] = in_range<std::uint8_t>(indices[slot], "a material");
        blend.weights[slot] = static_cast<std::uint8_t>(due - given);
        given = due;
    }
    const std::uint8_t heaviest = heaviest_material(blend);
    for (int slot = 0; slot < 4; ++slot) {
        if (blend.weights[slot] == 0) {
            blend.indices[slot] = heaviest;
        }
    }
    return blend;
}

std::uint32_t to_data(std::int64_t value) {
    return in_range<std::uint32_t>(value, "the data");
}

Box checked_area(const Aabb& area, Precision precision) {
    if (!is_in_world(area.box(), precision)) {
        refuse("the area is inside out or beyond the world; use a positive size, within ",
               max_coordinate_for(precision), " voxels of the origin");
    }
    return area.box();
}

std::int64_t to_rgba32(const Color& color) {
    return std::int64_t{color.red} << 24U | std::int64_t{color.green} << 16U |
           std::int64_t{color.blue} << 8U | std::int64_t{color.alpha};
}

std::uint8_t heaviest_material(const MaterialBlend& blend) {
    return *std::max_element(
        blend.indices.begin(), blend.indices.end(),
        [&](std::uint8_t a, std::uint8_t b) { return blend.weight_of(a) < blend.weight_of(b); });
}

void refuse_distance_as_integer() {
    refuse("distances are floats; use the method whose name ends in _f, or another channel");
}

}  // namespace karst::godot
