// Step for step what a fragment shader does; docs/meshes.md has it in GLSL.
#include <glm/common.hpp>
#include <glm/vec4.hpp>

#include "core/src/standard_floats.hpp"
#include "mesher/src/detail/tile_frame.hpp"

namespace karst {
namespace {

glm::ivec4 fetch(const DetailImage& image, const glm::ivec2& texel) {
    const std::size_t offset = mesher::texel_offset(image, texel);
    glm::ivec4 value(0);
    for (int channel = 0; channel < image.channels; ++channel) {
        value[channel] = image.bytes[offset + channel];
    }
    return value;
}

/// Bilinear, from 0 to 255. `at` is in texels from the centre of the tile's first.
glm::vec4 filter_tile(const DetailImage& image, int tile, int tile_size, const glm::vec2& at) {
    const glm::ivec2 low = glm::min(glm::ivec2(at), tile_size - 2);
    const glm::vec2 share = at - glm::vec2(low);
    const glm::ivec2 first = mesher::tile_corner(image, tile, glm::ivec2(tile_size)) + low;
    const auto row = [&](int y) {
        return glm::mix(glm::vec4(fetch(image, first + glm::ivec2(0, y))),
                        glm::vec4(fetch(image, first + glm::ivec2(1, y))), share.x);
    };
    return glm::mix(row(0), row(1), share.y);
}

/// Rounds the running total, so that the weights still sum to 255.
std::array<std::uint8_t, 4> whole_weights(const glm::vec4& weights) {
    const float scale = 255 / std::max(weights.x + weights.y + weights.z + weights.w, 1.0F);
    std::array<std::uint8_t, 4> whole{};
    float total = 0;
    long given = 0;
    for (int slot = 0; slot < 4; ++slot) {
        total += weights[slot] * scale;
        const long due = slot == 3 ? 255 : std::lround(total);
        whole[slot] = static_cast<std::uint8_t>(due - given);
        given = due;
    }
    return whole;
}

}  // namespace

std::optional<DetailSample> DetailTexture::look_up(const Vec3& position, const Vec3& normal) const {
    const StandardFloats standard_floats;
    if (bricks.empty() || !std::isfinite(position.x + position.y + position.z)) {
        return std::nullopt;
    }
    const Vec3 in_bricks = position / brick_size;
    const Vec3i brick(
        glm::clamp(glm::floor(in_bricks), 0.0F, static_cast<float>(bricks_per_side - 1)));
    const glm::ivec4 entry = fetch(bricks, {brick.x + brick.z * bricks_per_side, brick.y});

    // Of the brick's tiles, take the one that the normal faces most.
    int direction = -1;
    int tile = 0;
    int next_tile = entry.x + 256 * entry.y;
    for (int other = 0; other < mesher::direction_count; ++other) {
        if ((entry.z >> other & 1) == 0) {
            continue;
        }
        if (direction < 0 || mesher::facing(normal, other) > mesher::facing(normal, direction)) {
            direction = other;
            tile = next_tile;
        }
        ++next_tile;
    }
    if (direction < 0) {
        return std::nullopt;
    }

    const Vec3 within = glm::clamp(in_bricks - Vec3(brick), 0.0F, 1.0F);
    const glm::vec2 at =
        glm::vec2(mesher::to_tile_axes(within, direction)) * static_cast<float>(tile_size - 1);
    DetailSample sample;
    sample.normal = mesher::decode_tile_normal(
        glm::vec2(filter_tile(normals, tile, tile_size, at)) / 255.0F, direction);
    if (!materials.empty()) {
        const glm::ivec2 first = mesher::tile_corner(materials, tile, {2, 1});
        std::copy_n(&materials.bytes[mesher::texel_offset(materials, first)], 4,
                    sample.materials.indices.begin());
        const glm::ivec4 link = fetch(materials, first + glm::ivec2(1, 0));
        sample.materials.weights =
            whole_weights(filter_tile(weights, link.x + 256 * link.y, tile_size, at));
    }
    return sample;
}

}  // namespace karst
