// Each layer is painted as a height and a colour for every texel: first from noise, then with
// blades or pebbles stamped on top, where the highest wins. The normal map is the height's slope.
#include "karst/formats/ground_layers.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "core/src/fail.hpp"
#include "formats/src/ground/tileable_noise.hpp"

namespace karst {
namespace formats {
namespace {

constexpr float full_turn = 6.2831853F;
constexpr int layer_side = ground_layer_side;
constexpr std::size_t layer_texels = std::size_t{layer_side} * layer_side;

struct Texel {
    float height = 0;  ///< From 0 to 1.
    Vec3 color{1};     ///< Linear, on any scale.
};

class Canvas {
public:
    /// `paint` takes a point of the unit square. A height of 1 is `relief` times the canvas's
    /// width.
    Canvas(float relief, Texel (*paint)(const glm::vec2&))
        : relief_(relief), texels_(layer_texels) {
        for (int y = 0; y < layer_side; ++y) {
            for (int x = 0; x < layer_side; ++x) {
                texels_[index_of({x, y})] = paint(glm::vec2(x, y) / float{layer_side});
            }
        }
    }

    /// Places wrap round.
    void stamp(const glm::ivec2& place, const Texel& texel) {
        Texel& old = texels_[index_of(place)];
        if (texel.height > old.height) {
            old = texel;
        }
    }

    /// Scales the colours to ground_layer_mean, and shifts the heights to a mean of a half. So no
    /// material is favoured where they are blended by height.
    [[nodiscard]] GroundTexture finish() const {
        Vec3d color_sum(0);
        double height_sum = 0;
        for (const Texel& texel : texels_) {
            color_sum += Vec3d(texel.color);
            height_sum += static_cast<double>(texel.height);
        }
        const Vec3 gain = ground_layer_mean / Vec3(color_sum / double{layer_texels});
        const auto lift = static_cast<float>(0.5 - height_sum / double{layer_texels});
        GroundTexture texture;
        texture.colors.resize(layer_texels);
        texture.normals.resize(layer_texels);
        for (int y = 0; y < layer_side; ++y) {
            for (int x = 0; x < layer_side; ++x) {
                const std::size_t index = index_of({x, y});
                texture.colors[index] = to_srgb(texels_[index].color * gain);
                texture.colors[index].alpha = to_byte(texels_[index].height + lift);
                const Vec3 normal = normal_at(x, y) * 0.5F + 0.5F;
                texture.normals[index] = {to_byte(normal.x), to_byte(normal.y)};
            }
        }
        return texture;
    }

private:
    static std::size_t index_of(const glm::ivec2& place) {
        const glm::ivec2 wrapped = place & (layer_side - 1);
        return static_cast<std::size_t>(wrapped.y) * layer_side + wrapped.x;
    }

    static std::uint8_t to_byte(float share) {
        return static_cast<std::uint8_t>(std::lround(255 * std::clamp(share, 0.0F, 1.0F)));
    }

    [[nodiscard]] Vec3 normal_at(int x, int y) const {
        const auto height = [&](int right, int up) {
            return texels_[index_of({x + right, y + up})].height * relief_ * layer_side;
        };
        return glm::normalize(Vec3(height(-1, 0) - height(1, 0), height(0, -1) - height(0, 1), 2));
    }

    float relief_;
    std::vector<Texel> texels_;
};

/// White, shifted towards orange by a positive amount and towards blue by a negative one.
Vec3 warmed(float amount) {
    return {1 + amount, 1 + 0.15F * amount, 1 - amount};
}

glm::vec2 warped(const glm::vec2& at, int cells, float amount, std::uint32_t seed) {
    return at + amount * glm::vec2(tileable_fractal(at, glm::ivec2(cells), 3, 0.5F, seed),
                                   tileable_fractal(at, glm::ivec2(cells), 3, 0.5F, seed + 1));
}

/// Bent blades that rise from dark roots to light tips. Neighbours lean much the same way.
void add_blades(Canvas& canvas, std::uint32_t count) {
    for (std::uint32_t blade = 0; blade < count; ++blade) {
        const auto random = [&](std::uint32_t seed) { return random_share(blade, seed); };
        const glm::vec2 root(random(1), random(2));
        const float tuft = tileable_fractal(root, {9, 9}, 2, 0.6F, 3);
        const int length = 10 + static_cast<int>(18 * random(4));
        const float top = 0.62F + 0.25F * random(5) + 0.22F * tuft;
        const bool is_dry = random(6) < 0.06F;
        const Vec3 color =
            is_dry ? Vec3(2.3F, 1.35F, 1.7F) : warmed(0.5F * random(7) - 0.25F - 0.15F * tuft);
        float angle = 4 * tileable_fractal(root, {6, 6}, 1, 1, 8) + 4 * random(9);
        glm::vec2 place = root * float{layer_side};
        for (int step = 0; step < length; ++step) {
            const float along = static_cast<float>(step) / static_cast<float>(length);
            const glm::vec2 direction(std::cos(angle), std::sin(angle));
            const float height = top * (0.35F + 0.65F * along);
            const Texel texel{height, color * (0.25F + 1.5F * height * height)};
            canvas.stamp(glm::floor(place), texel);
            if (along < 0.75F) {
                canvas.stamp(glm::floor(place + glm::vec2(direction.y, -direction.x)), texel);
            }
            place += 0.9F * direction;
            angle += 0.08F * (random(10) - 0.5F);
        }
    }
}

/// Domes with oval outlines, most of them much smaller than `largest`, a radius in texels.
void add_pebbles(Canvas& canvas, std::uint32_t count, float largest, const Vec3& stone_color) {
    for (std::uint32_t pebble = 0; pebble < count; ++pebble) {
        const auto random = [&](std::uint32_t seed) { return random_share(pebble, seed + count); };
        const glm::ivec2 centre(glm::vec2(random(1), random(2)) * float{layer_side});
        const float size = 0.22F + 0.78F * std::pow(random(3), 5.0F);
        const glm::vec2 axis(std::cos(full_turn * random(4)), std::sin(full_turn * random(4)));
        const glm::vec2 radii = largest * size * glm::vec2(1, 0.6F + 0.3F * random(5));
        const Vec3 color =
            stone_color * warmed(0.3F * random(6) - 0.17F) * (0.6F + 0.8F * random(7));
        const int reach = static_cast<int>(radii.x) + 1;
        for (int y = -reach; y <= reach; ++y) {
            for (int x = -reach; x <= reach; ++x) {
                const glm::vec2 offset(x, y);
                const glm::vec2 in_oval =
                    glm::vec2(glm::dot(offset, axis), glm::dot(offset, {axis.y, -axis.x})) / radii;
                if (const float inside = 1 - glm::dot(in_oval, in_oval); inside > 0) {
                    const float dome = std::sqrt(inside);
                    canvas.stamp(centre + glm::ivec2(x, y),
                                 {0.25F + 0.15F * random(8) + 0.6F * size * dome,
                                  color * (0.55F + 0.55F * dome)});
                }
            }
        }
    }
}

/// Broken stone: slabs that each tilt their own way, with smaller ones on them and cracks between
/// some. `slabs` is the count of the largest along each side.
Texel broken_stone(const glm::vec2& at, glm::ivec2 slabs, std::uint32_t seed) {
    const glm::vec2 bent = warped(at, 5, 0.022F, seed);
    const float openness =
        glm::smoothstep(-0.2F, 0.5F, tileable_fractal(at, {5, 5}, 2, 0.5F, seed + 2));
    const float grain = tileable_fractal(at, {24, 32}, 4, 0.72F, seed + 3);
    Texel texel{0.5F + 0.018F * grain, Vec3(1 + 0.2F * grain)};
    float share = 1;
    for (std::uint32_t level = 0; level < 3; ++level) {
        const Cell cell = tileable_cell(bent, slabs, seed + level);
        const auto random = [&](std::uint32_t which) {
            return random_share(cell.id, which) - 0.5F;
        };
        const float face = random(1) + 1.4F * glm::dot(cell.from_point, {random(2), random(3)});
        const float inside = glm::smoothstep(0.0F, 0.07F, cell.to_border);
        const float crack = openness * (1 - glm::smoothstep(0.0F, 0.035F, cell.to_border));
        texel.height += share * (0.36F * face * inside - 0.1F * crack);
        texel.color *= warmed(0.14F * share * random(4)) * (1 + 0.3F * face * inside) *
                       (1 - 0.6F * share * crack);
        slabs = slabs * 5 / 2;
        share *= 0.42F;
    }
    return texel;
}

Texel paint_soil(const glm::vec2& at) {
    const float clods = tileable_fractal(at, {8, 8}, 6, 0.66F, 20);
    const float damp = tileable_fractal(at, {4, 4}, 3, 0.6F, 21);
    return {0.36F + 0.14F * clods, warmed(0.08F * damp) * (1 + 0.3F * clods + 0.14F * damp)};
}

Texel paint_roots(const glm::vec2& /*at*/) {
    return {0.2F, Vec3(0.5F, 0.33F, 0.4F)};
}

Texel paint_rock(const glm::vec2& at) {
    return broken_stone(at, {4, 6}, 30);
}

/// Ripples that the wind has left, and grains.
Texel paint_sand(const glm::vec2& at) {
    const float phase = 11 * at.y + 3 * at.x + 1.1F * tileable_fractal(at, {3, 4}, 2, 0.4F, 40);
    const float strength = 0.6F + 0.5F * tileable_fractal(at, {4, 4}, 1, 1, 41);
    const float ripple =
        strength * std::sin(full_turn * phase + 0.5F * std::sin(full_turn * phase));
    const float grains = tileable_fractal(at, {96, 96}, 2, 1, 42);
    return {0.5F + 0.16F * ripple + 0.03F * grains, Vec3(1 + 0.13F * ripple + 0.3F * grains)};
}

Texel paint_snow(const glm::vec2& at) {
    const float crust = tileable_fractal(at, {5, 8}, 6, 0.56F, 50);
    return {0.5F + 0.25F * crust, warmed(0.02F * crust) * (1 + 0.05F * crust)};
}

/// Hummocks, and lush and dry patches.
Texel paint_patches(const glm::vec2& at) {
    const float dryness = tileable_fractal(warped(at, 6, 0.03F, 60), {3, 3}, 6, 0.64F, 62);
    const float hummocks = tileable_fractal(at, {10, 10}, 5, 0.66F, 63);
    return {0.5F + 0.26F * hummocks - 0.16F * dryness,
            Vec3(1 + 0.36F * dryness, 1 + 0.15F * dryness, 1 + 0.1F * dryness) *
                (1 + 0.17F * hummocks)};
}

/// Great slabs, in beds of differing colour.
Texel paint_crags(const glm::vec2& at) {
    Texel texel = broken_stone(at, {5, 8}, 70);
    const float beds = tileable_fractal(at, {2, 12}, 3, 0.65F, 75);
    texel.height += 0.08F * beds;
    texel.color *= warmed(0.07F * beds) * (1 + 0.2F * beds);
    return texel;
}

Texel paint_drifts(const glm::vec2& at) {
    const float drift = tileable_fractal(warped(at, 4, 0.04F, 80), {5, 8}, 5, 0.52F, 82);
    const float stain = tileable_fractal(at, {4, 4}, 5, 0.7F, 83);
    return {0.5F + 0.3F * drift, warmed(0.03F * stain) * (1 + 0.06F * drift + 0.1F * stain)};
}

Canvas paint_layer(GroundLayer layer) {
    switch (layer) {
        case GroundLayer::grass: {
            Canvas canvas(0.004F, paint_roots);
            add_blades(canvas, 24'000);
            return canvas;
        }
        case GroundLayer::dirt: {
            Canvas canvas(0.025F, paint_soil);
            add_pebbles(canvas, 700, 9, {1.1F, 1.25F, 1.45F});
            return canvas;
        }
        case GroundLayer::gravel: {
            Canvas canvas(0.018F, paint_soil);
            add_pebbles(canvas, 7000, 15, Vec3(1.35F));
            return canvas;
        }
        case GroundLayer::rock:
            return {0.045F, paint_rock};
        case GroundLayer::sand:
            return {0.022F, paint_sand};
        case GroundLayer::snow:
            return {0.04F, paint_snow};
        case GroundLayer::patches:
            return {0.012F, paint_patches};
        case GroundLayer::crags:
            return {0.04F, paint_crags};
        case GroundLayer::drifts:
            break;
    }
    return {0.014F, paint_drifts};
}

}  // namespace
}  // namespace formats

Result<GroundTexture> paint_ground_layer(GroundLayer layer) {
    return public_call([&]() -> Result<GroundTexture> {
        if (static_cast<int>(layer) >= ground_layer_count) {
            return fail("there is no ground layer ", static_cast<int>(layer), "; use 0 to ",
                        ground_layer_count - 1);
        }
        return formats::paint_layer(layer).finish();
    });
}

}  // namespace karst
