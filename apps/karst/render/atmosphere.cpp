#include "render/atmosphere.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/exponential.hpp>

namespace karst::cli {
namespace {

const Light sun_color{3.3F, 2.75F, 2.05F};
const Light zenith_color{0.09F, 0.24F, 0.66F};
const Light horizon_color{0.58F, 0.72F, 0.92F};
const Light space_color{0.004F, 0.006F, 0.014F};

/// On a vast planet, the height over which the air thins to 1/e. The Earth's is 8 km.
double scale_height_of(const Landscape& landscape) {
    return landscape.radius / 800;
}

/// One direction in about a thousand has a star.
float starlight(const Vec3& direction) {
    const Vec3i cell(glm::floor(direction * 700.0F));
    std::uint32_t hash = 0;
    for (int axis = 0; axis < 3; ++axis) {
        hash = (hash + static_cast<std::uint32_t>(cell[axis])) * 0x9e3779b1U;
        hash ^= hash >> 15U;
    }
    const float brightness = static_cast<float>(hash >> 24U) / 255;
    return hash % 1100 == 0 ? brightness * brightness * brightness : 0;
}

}  // namespace

Atmosphere::Atmosphere(const Landscape& landscape, const Frame& eye, double view_distance)
    : landscape_(landscape),
      haze_distance_(static_cast<float>(landscape.round ? 3 * landscape.radius + 2000 : 5200)),
      fade_distance_(static_cast<float>(view_distance)),
      clouds_(
          Noise<2>::create({.seed = 4, .frequency = 0.42F, .octaves = 6, .gain = 0.53F}).value()) {
    const Vec3 up = landscape.up_at(eye.origin);
    const Vec3 right = glm::normalize(eye.right - up * glm::dot(eye.right, up));
    level_ = {eye.origin, right, up, glm::cross(up, right)};
    to_sun_ = glm::normalize(-0.86F * right + 0.5F * up + 0.12F * level_.forward);
    if (landscape.round) {
        const double closeness = landscape.radius / std::max(glm::length(eye.origin), 1.0);
        const auto dip_of = [](double cosine) {
            return static_cast<float>(std::acos(std::min(cosine, 1.0)));
        };
        dip_ = dip_of(closeness);
        rim_ = std::max(dip_ - dip_of(closeness * 1.05), 0.001F);
        in_space_ = glm::smoothstep(0.55F, 0.95F, dip_);
        if (landscape.is_vast()) {
            const double height = scale_height_of(landscape);
            const double altitude = glm::length(eye.origin) - landscape.radius;
            rim_ = std::max(dip_ - dip_of(closeness * (1 + 5 * height / landscape.radius)), 0.001F);
            in_space_ = glm::smoothstep(1.5F, 8.0F, static_cast<float>(altitude / height));
            haze_distance_ = static_cast<float>(5 * height);
        }
        to_sun_ = glm::normalize(to_sun_ + in_space_ * (0.15F * up + 0.3F * level_.forward));
    }
}

float Atmosphere::elevation_of(const Vec3& direction) const {
    return std::asin(std::clamp(glm::dot(direction, level_.up), -1.0F, 1.0F)) + dip_;
}

Light Atmosphere::horizon(const Vec3& direction) const {
    const float sunward = std::max(glm::dot(direction, to_sun_), 0.0F);
    return horizon_color + Light(0.62F, 0.36F, 0.04F) * (sunward * sunward);
}

Light Atmosphere::clear_sky(const Vec3& direction) const {
    const float elevation = std::max(elevation_of(direction), 0.0F);
    const Light day = glm::mix(zenith_color, horizon(direction), std::exp(-5.5F * elevation));
    if (in_space_ == 0) {
        return day;
    }
    const float lit = glm::smoothstep(-0.25F, 0.25F, glm::dot(direction + level_.up, to_sun_));
    const Light glow = Light(0.2F, 0.42F, 0.95F) * (lit * std::exp(-elevation / rim_));
    return glm::mix(day, space_color + starlight(direction) + glow, in_space_);
}

std::vector<Light> Atmosphere::sky(std::span<const Vec3> directions) const {
    // Clouds lie on a plane overhead, and thin out towards the horizon.
    std::vector<float> across;
    std::vector<float> along;
    std::vector<float> heights;
    for (const Vec3& direction : directions) {
        heights.push_back(std::max(elevation_of(direction), 0.0F));
        across.push_back(glm::dot(direction, level_.right) / (heights.back() + 0.12F));
        along.push_back(glm::dot(direction, level_.forward) / (heights.back() + 0.12F));
    }
    std::vector<float> density(directions.size());
    clouds_.sample({across.data(), along.data()}, density.size(), density.data());

    std::vector<Light> colors;
    for (std::size_t i = 0; i < directions.size(); ++i) {
        const float cover = glm::smoothstep(0.05F, 0.55F, density[i]) *
                            glm::smoothstep(0.01F, 0.16F, heights[i]) * (1 - in_space_);
        const Light cloud = glm::mix(Light(1.5F, 1.42F, 1.34F), Light(0.85F, 0.88F, 0.98F),
                                     glm::smoothstep(0.35F, 0.8F, density[i]));
        colors.push_back(glm::mix(clear_sky(directions[i]), cloud, 0.85F * cover));
    }
    return colors;
}

Light Atmosphere::light(const Vec3& normal, const Vec3& up, float sunlight, float openness) const {
    const float skyward = 0.5F + 0.5F * glm::dot(normal, up);
    const Light ambient = glm::mix(Light(0.3F, 0.24F, 0.17F), Light(0.36F, 0.5F, 0.78F), skyward);
    const float daylight =
        1 - in_space_ * glm::smoothstep(0.5F, -0.3F, glm::dot(up, to_sun_)) * 0.85F;
    return sun_color *
               (sunlight * std::max(glm::dot(normal, to_sun_), 0.0F) * (0.7F + 0.3F * openness)) +
           ambient * (openness * daylight);
}

/// The air thins exponentially with height, so this goes by its mean density between the heights of
/// the eye and the point.
Light Atmosphere::through_thin_air(const Light& color, const Vec3& offset) const {
    const Vec3d point = level_.origin + Vec3d(offset);
    const auto level_of = [&](const Vec3d& at) {
        return std::max(glm::length(at) - landscape_.radius, 0.0) / scale_height_of(landscape_);
    };
    const double low = std::min(level_of(point), level_of(level_.origin));
    const double rise = std::abs(level_of(point) - level_of(level_.origin)) + 1e-6;
    const auto density = static_cast<float>(std::exp(-low) * -std::expm1(-rise) / rise);
    const float distance = glm::length(offset);
    const Light clear =
        glm::exp(Light(-0.3F, -0.55F, -1.1F) * (distance * density / haze_distance_));
    const float daylight = glm::smoothstep(-0.2F, 0.3F, glm::dot(landscape_.up_at(point), to_sun_));
    const Light haze = horizon(offset / distance) * glm::mix(1.0F, 0.5F * daylight, in_space_);
    const float fade =
        glm::smoothstep(0.8F * fade_distance_, fade_distance_, distance) * (1 - in_space_);
    return glm::mix(glm::mix(haze, color, clear), clear_sky(offset / distance), fade);
}

Light Atmosphere::through_haze(const Light& color, const Vec3& offset) const {
    if (landscape_.is_vast()) {
        return through_thin_air(color, offset);
    }
    const float distance = glm::length(offset);
    // Blue scatters first, so middle distances turn blue before they turn pale.
    const Light thickness = Light(0.6F, 0.78F, 1.1F) * std::pow(distance / haze_distance_, 1.3F);
    const Light clear = glm::exp(-thickness * (1 - 0.95F * in_space_));
    const float fade =
        glm::smoothstep(0.6F * fade_distance_, fade_distance_, distance) * (1 - in_space_);
    const Vec3 direction = offset / distance;
    return glm::mix(glm::mix(horizon(direction), color, clear), clear_sky(direction), fade);
}

}  // namespace karst::cli
