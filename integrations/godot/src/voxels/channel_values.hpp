// A voxel's channels as scripts see them: by godot_voxel's numbers, and as one integer each.
#pragma once

#include "integrations/godot/src/binding/refusal.hpp"
#include "integrations/godot/src/binding/values.hpp"
#include "karst/core/channel_set.hpp"
#include "karst/core/materials.hpp"

namespace karst::godot {

enum class ChannelId : std::uint8_t { type = 0, sdf = 1, color = 2, material = 3, data = 5 };

[[nodiscard]] constexpr std::int64_t bit_of(ChannelId channel) {
    return std::int64_t{1} << static_cast<int>(channel);
}

[[nodiscard]] ChannelId to_channel(std::int64_t number);

/// Bits that stand for no channel are ignored, since godot_voxel's scripts pass 255 for all.
[[nodiscard]] ChannelSet to_channel_set(std::int64_t mask);

// From a script's value to a voxel's. They refuse what the channel cannot hold.
[[nodiscard]] std::uint16_t to_type(std::int64_t value);
[[nodiscard]] float to_distance(double value);
[[nodiscard]] Color to_color(std::int64_t rgba32);
[[nodiscard]] Color to_color(const Rgba& color);
[[nodiscard]] MaterialBlend to_material(std::int64_t value);
[[nodiscard]] MaterialBlend to_blend(const glm::ivec4& indices, const glm::vec4& weights);
[[nodiscard]] std::uint32_t to_data(std::int64_t value);

/// Refuses one that is inside out, NaN or beyond the world.
[[nodiscard]] Box checked_area(const Aabb& area, Precision precision);

/// As Color.to_rgba32() gives it.
[[nodiscard]] std::int64_t to_rgba32(const Color& color);
[[nodiscard]] std::uint8_t heaviest_material(const MaterialBlend& blend);

[[noreturn]] void refuse_distance_as_integer();

}  // namespace karst::godot
