#include "render/shadows.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <glm/vec2.hpp>

namespace karst::cli {
namespace {

constexpr int map_size = 2048;

/// How many maps there are, and how deep each reaches as a share of the next.
struct Cascade {
    std::size_t count = 3;
    float ratio = 0.27F;
};

/// Where the eye sees both its feet and a horizon far away, the first map must still be fine.
Cascade cascade_for(float nearest, float farthest) {
    constexpr float first_depth = 150;
    if (farthest < 30'000 || nearest > farthest / 100) {
        return {};
    }
    return {5, std::pow(first_depth / (farthest - nearest), 0.25F)};
}

/// The lit share of the 3 x 3 texels round a projected point, weighted by overlap.
float lit_share(const Raster& map, const Vec3& point, float tolerance) {
    const float left = std::floor(point.x - 1.5F);
    const float top = std::floor(point.y - 1.5F);
    const auto weight = [](int tap, float fraction) {
        return tap == 0 ? 1 - fraction : tap == 3 ? fraction : 1;
    };
    float lit = 0;
    for (int y = 0; y < 4; ++y) {
        for (int x = 0; x < 4; ++x) {
            const Fragment blocker = map.at(static_cast<int>(left) + x, static_cast<int>(top) + y);
            if (blocker.nearness < point.z + tolerance) {
                lit += weight(x, point.x - 1.5F - left) * weight(y, point.y - 1.5F - top);
            }
        }
    }
    return lit / 9;
}

}  // namespace

SunShadows::SunShadows(std::span<const ChunkMesh> chunks, const Palette& palette, const Frame& eye,
                       const Vec3& to_sun, float nearest, float farthest)
    : eye_(eye.origin) {
    const Cascade cascade = cascade_for(nearest, farthest);
    maps_.resize(cascade.count);
    tbb::parallel_for(std::size_t{0}, cascade.count, [&](std::size_t index) {
        const float share = std::pow(cascade.ratio, static_cast<float>(cascade.count - 1 - index));
        const float depth = nearest + (farthest - nearest) * share;
        const Vec3d middle = eye.origin + Vec3d(eye.forward * (nearest + depth) * 0.5F);
        const float side = std::max(1.6F * depth, 16.0F);
        maps_[index].emplace(Projection{Frame::facing(middle, -to_sun, eye.forward), map_size,
                                        map_size, map_size / side, false},
                             chunks, palette);
    });
}

float SunShadows::sunlight(const Vec3& offset, const Vec3& normal) const {
    for (const std::optional<Raster>& map : maps_) {
        const Projection& projection = map->projection();
        // Stepping off the surface by a few texels keeps it from shading itself.
        const float texel = 1 / projection.scale;
        const Vec3 from_middle =
            offset + Vec3(eye_ - projection.frame.origin) + normal * (2.5F * texel);
        const Vec3 point = projection.project(projection.frame.local(from_middle));
        if (std::min(point.x, point.y) > 2 && std::max(point.x, point.y) < map_size - 2) {
            return lit_share(*map, point, texel);
        }
    }
    return 1;
}

float openness(const Raster& view, int x, int y, const Vec3& normal) {
    constexpr int taps = 12;
    const Projection& projection = view.projection();
    const float depth = 1 / view.at(x, y).nearness;
    const Vec3 here = projection.ray(x, y) * depth;
    const float reach_in_pixels = 0.06F * static_cast<float>(projection.height);
    const float reach = reach_in_pixels * depth / projection.scale;

    // A spiral of taps, turned differently in neighbouring pixels, which are then averaged.
    const float turn = 6.2832F * (0.7548777F * static_cast<float>(x % 1024) +
                                  0.5698403F * static_cast<float>(y % 1024));
    glm::vec2 direction{std::cos(turn), std::sin(turn)};
    const glm::vec2 golden_turn{-0.7373689F, 0.6754903F};
    float hidden = 0;
    for (int tap = 0; tap < taps; ++tap) {
        const float along = (static_cast<float>(tap) + 1) / taps;
        const glm::ivec2 pixel =
            glm::ivec2(x, y) + glm::ivec2(direction * (along * reach_in_pixels));
        direction = {direction.x * golden_turn.x - direction.y * golden_turn.y,
                     direction.x * golden_turn.y + direction.y * golden_turn.x};
        const Fragment other = view.at(pixel.x, pixel.y);
        if (other.is_empty()) {
            continue;
        }
        const Vec3 toward = projection.ray(pixel.x, pixel.y) / other.nearness - here;
        const float distance = glm::length(toward) + 1e-4F * reach;
        const float rise = glm::dot(toward, normal) / distance - 0.1F;
        hidden += std::max(rise, 0.0F) * std::clamp(1.5F - distance / (3 * reach), 0.0F, 1.0F);
    }
    return std::max(1 - 2.2F * hidden / taps, 0.1F);
}

}  // namespace karst::cli
