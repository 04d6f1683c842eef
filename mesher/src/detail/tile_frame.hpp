// What the baker and the lookup of detail textures must agree on.
#pragma once

#include <array>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

#include "karst/mesher/detail_texture.hpp"

namespace karst::mesher {

inline constexpr int direction_count = 6;

/// How far a normal points in a direction: -x, +x, -y, +y, -z or +z.
[[nodiscard]] inline float facing(const Vec3& normal, int direction) {
    return direction % 2 == 1 ? normal[direction / 2] : -normal[direction / 2];
}

/// A vector with a tile's axes: x along its rows, y along its columns, z along its direction's
/// axis.
[[nodiscard]] inline Vec3 to_tile_axes(const Vec3& vector, int direction) {
    const int axis = direction / 2;
    return {vector[(axis + 1) % 3], vector[(axis + 2) % 3], vector[axis]};
}

[[nodiscard]] inline Vec3 from_tile_axes(const Vec3& vector, int direction) {
    const int axis = direction / 2;
    return {vector[(5 - axis) % 3], vector[(3 - axis) % 3], vector[(4 - axis) % 3]};
}

/// Stereographic projection has no fold, so a GPU may filter it. Its range reaches 112 degrees from
/// the direction.
[[nodiscard]] inline std::array<std::uint8_t, 2> encode_tile_normal(const Vec3& normal,
                                                                    int direction) {
    constexpr float range = DetailTexture::normal_range;
    glm::vec2 flat = glm::vec2(to_tile_axes(normal, direction)) /
                     std::max(1 + facing(normal, direction), 0.001F);
    flat /= std::max({range, std::abs(flat.x), std::abs(flat.y)});
    return {static_cast<std::uint8_t>(flat.x * 127.5F + 128),
            static_cast<std::uint8_t>(flat.y * 127.5F + 128)};
}

/// `channels` run from 0 to 1.
[[nodiscard]] inline Vec3 decode_tile_normal(const glm::vec2& channels, int direction) {
    const glm::vec2 flat = (channels * 2.0F - 1.0F) * DetailTexture::normal_range;
    const float square = glm::dot(flat, flat);
    const float along = direction % 2 == 1 ? 1 - square : square - 1;
    return from_tile_axes(Vec3(flat * 2.0F, along) / (1 + square), direction);
}

/// Where a tile's first texel is, in an image of tiles that are `size` texels wide and high.
[[nodiscard]] inline glm::ivec2 tile_corner(const DetailImage& image, int tile,
                                            const glm::ivec2& size) {
    const int per_row = image.width / size.x;
    return glm::ivec2(tile % per_row, tile / per_row) * size;
}

/// Of a texel's first channel, in the image's bytes.
[[nodiscard]] inline std::size_t texel_offset(const DetailImage& image, const glm::ivec2& texel) {
    return (static_cast<std::size_t>(texel.y) * image.width + texel.x) * image.channels;
}

/// A black image with room for `count` tiles, in rows of an even number.
[[nodiscard]] inline DetailImage make_atlas(std::size_t count, const glm::ivec2& size,
                                            int channels) {
    std::size_t per_row = 2;
    while (per_row * per_row < count) {
        per_row += 2;
    }
    const std::size_t rows = std::max<std::size_t>((count + per_row - 1) / per_row, 1);
    DetailImage image{static_cast<int>(per_row) * size.x, static_cast<int>(rows) * size.y,
                      channels};
    image.bytes.resize(texel_offset(image, {0, image.height}));
    return image;
}

template <std::size_t Channels>
void set_texel(DetailImage& image, const glm::ivec2& texel,
               const std::array<std::uint8_t, Channels>& value) {
    std::copy(value.begin(), value.end(), &image.bytes[texel_offset(image, texel)]);
}

/// A tile's number as r + 256 g, and `blue`.
[[nodiscard]] inline std::array<std::uint8_t, 4> tile_reference(std::size_t tile,
                                                                unsigned blue = 0) {
    return {static_cast<std::uint8_t>(tile % 256), static_cast<std::uint8_t>(tile / 256),
            static_cast<std::uint8_t>(blue), 0};
}

}  // namespace karst::mesher
