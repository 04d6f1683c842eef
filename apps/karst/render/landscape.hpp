// The overall shape of a world.
#pragma once

#include <glm/geometric.hpp>
#include <optional>

#include "karst/generators/generator.hpp"

namespace karst::cli {

/// Open ground with the sky above it, or a body around the origin with sky all round.
struct Landscape {
    bool round = false;
    double radius = 0;  ///< Of a round world: how far out its surface typically is.
    double reach = 0;   ///< Of a round world: how far out its farthest point is.
    double lowest = 0;  ///< Of a round world: how far out its lowest ground is.

    /// Whether it is a planet of real size, whose air is a thin skin and whose hills are specks.
    [[nodiscard]] bool is_vast() const { return round && radius > 300'000; }

    /// Of a round world: beyond this distance from an eye, the horizon hides even its peaks.
    [[nodiscard]] double farthest_in_sight(const Vec3d& eye) const;

    [[nodiscard]] Vec3 up_at(const Vec3d& point) const {
        return round && point != Vec3d(0) ? Vec3(glm::normalize(point)) : Vec3(0, 1, 0);
    }
    [[nodiscard]] double height_at(const Vec3d& point) const {
        return round ? glm::length(point) : point.y;
    }
};

[[nodiscard]] Landscape survey(const Generator& generator);

/// The height of the topmost ground at each point's x and z, where there is any.
[[nodiscard]] std::vector<std::optional<double>> ground_heights(const Generator& generator,
                                                                std::span<const Vec3d> points);

}  // namespace karst::cli
