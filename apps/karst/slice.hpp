// Pictures of a plane through a world.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "karst/generators/generator.hpp"
#include "picture.hpp"

namespace karst::cli {

/// The plane through the middle of a box, 512 pixels along its longer side. Y points up the
/// picture; in the plane "xz", z points down it, as on a map.
struct Slice {
    /// `plane` is "xy", "xz" or "zy".
    Slice(const Box& whole, std::string_view plane);

    /// What the middle of each pixel shows, row by row from the top.
    [[nodiscard]] std::vector<Vec3> points() const;

    Box box;
    int across = 0;  ///< The axis that runs from left to right.
    int down = 1;
    int width = 0;
    int height = 0;
};

[[nodiscard]] Interval finite_range(std::span<const float> values);

/// From black to white over `greys`. Without those, blue below zero and orange above, with contour
/// lines. What is not finite is magenta.
[[nodiscard]] Picture draw_values(const Slice& slice, std::span<const float> values,
                                  const std::optional<Interval>& greys);

struct ClippedRegions {
    Picture picture;
    double clipped_share = 0;
};

/// Air is light and matter dark. Where the generator had to compute the distance, both are orange.
[[nodiscard]] ClippedRegions draw_clipped(const Slice& slice, const Generator& generator);

}  // namespace karst::cli
