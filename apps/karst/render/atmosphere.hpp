// Sun, sky and haze. Colours are linear.
#pragma once

#include <span>

#include "karst/noise/noise.hpp"
#include "render/camera.hpp"
#include "render/landscape.hpp"

namespace karst::cli {

using Light = Vec3;

class Atmosphere {
public:
    /// Puts the sun low and to one side of the view, where it shows shapes best.
    Atmosphere(const Landscape& landscape, const Frame& eye, double view_distance);

    [[nodiscard]] const Vec3& to_sun() const { return to_sun_; }

    /// The sky's colour along each of some directions of length 1.
    [[nodiscard]] std::vector<Light> sky(std::span<const Vec3> directions) const;

    /// The same for one direction, without clouds.
    [[nodiscard]] Light clear_sky(const Vec3& direction) const;

    /// The light on a surface. `sunlight` and `openness` go from 0 to 1.
    [[nodiscard]] Light light(const Vec3& normal, const Vec3& up, float sunlight,
                              float openness) const;

    /// What the eye sees of a colour at an offset from it.
    [[nodiscard]] Light through_haze(const Light& color, const Vec3& offset) const;

private:
    [[nodiscard]] float elevation_of(const Vec3& direction) const;
    [[nodiscard]] Light horizon(const Vec3& direction) const;

    [[nodiscard]] Light through_thin_air(const Light& color, const Vec3& offset) const;

    Landscape landscape_;
    Frame level_;  ///< At the eye, facing the way it looks, with up straight up.
    Vec3 to_sun_;
    float dip_ = 0;       ///< How far the horizon is below level, in radians.
    float in_space_ = 0;  ///< 0 within a planet's air, 1 well outside it.
    float rim_ = 1;       ///< From space, the angle that the air takes up round the planet.
    float haze_distance_;
    float fade_distance_;  ///< Where the ground ends, and must have vanished in haze.
    Noise<2> clouds_;
};

}  // namespace karst::cli
