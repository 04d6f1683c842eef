#include "render/view_finder.hpp"

#include <algorithm>
#include <numbers>

#include "render/camera.hpp"
#include "render/ground_search.hpp"

namespace karst::cli {
namespace {

constexpr int headings = 16;

Vec3d heading(int index) {
    const double angle = 2 * std::numbers::pi * (index + 0.3) / headings;
    return {std::sin(angle), 0, -std::cos(angle)};
}

/// The ground heights on rings round a point, ring by ring; the point's own where there is none.
std::vector<double> heights_around(const Generator& generator, const Vec3d& center,
                                   std::initializer_list<double> radii) {
    std::vector<Vec3d> points;
    for (const double radius : radii) {
        for (int i = 0; i < headings; ++i) {
            points.push_back(center + heading(i) * radius);
        }
    }
    std::vector<double> heights;
    for (const std::optional<double>& height : ground_heights(generator, points)) {
        heights.push_back(height.value_or(center.y));
    }
    return heights;
}

Vec3 pitched(const Vec3& level, const Vec3& up, double down_angle) {
    return level * static_cast<float>(std::cos(down_angle)) -
           up * static_cast<float>(std::sin(down_angle));
}

}  // namespace

Vec3d choose_eye(const Generator& generator, const Landscape& landscape) {
    if (landscape.round) {
        return glm::normalize(Vec3d(0.5, 0.45, 0.75)) * (2.7 * landscape.reach);
    }
    const std::vector<double> heights = heights_around(generator, Vec3d(0), {10, 60, 130});
    const auto [lowest, highest] = std::minmax_element(heights.begin(), heights.end());
    return {0, *highest + 35 + 0.25 * (*highest - *lowest), 0};
}

ChosenView choose_view(const Generator& generator, const Landscape& landscape, const Vec3d& eye,
                       double view_distance) {
    if (landscape.round && glm::length(eye) + landscape.reach <= view_distance) {
        return {eye};
    }
    const Vec3d up(landscape.up_at(eye));
    std::optional<GroundPoint> found = ground_along(generator, eye, -up);
    if (!found) {
        found = ground_along(generator, eye, up);
    }
    if (found && glm::distance(eye, found->ground) <= view_distance / 3) {
        return {eye};
    }
    if (found && glm::dot(found->air - found->ground, up) >= 0) {
        // Low enough for the ground in view to fill the lower part of the picture.
        const double height = std::min(view_distance / 4, landscape.round ? landscape.reach : 200);
        const Vec3d low = found->ground + up * height;
        const Vec3d ahead(choose_direction(generator, landscape, low));
        const Vec3d level = glm::length(glm::cross(ahead, up)) > 0.1
                                ? glm::normalize(ahead - up * glm::dot(ahead, up))
                                : Vec3d(0);
        return {low, found->ground + level * (2 * height)};
    }
    if (!found) {
        const double reach = std::max(view_distance, landscape.reach);
        found = ground_around(generator, Vec3d(0),
                              std::min(reach, max_coordinate_for(generator.precision()) / 4.0));
    }
    if (!found) {
        return {eye};
    }
    // Aslant, since a picture straight along the vertical has no up.
    const Vec3d back =
        glm::normalize(glm::normalize(found->air - found->ground) + Vec3d(0.2, 0.3, 0.1));
    return {found->ground + back * std::min(view_distance / 3, 60.0), found->ground};
}

bool is_too_high(const Generator& generator, const Landscape& landscape, const Vec3d& eye,
                 double view_distance) {
    const auto found = ground_along(generator, eye, -Vec3d(landscape.up_at(eye)));
    return found && glm::distance(eye, found->ground) > view_distance / 2;
}

Vec3 choose_direction(const Generator& generator, const Landscape& landscape, const Vec3d& eye) {
    const Vec3 up = landscape.up_at(eye);
    if (landscape.round) {
        // The horizon of a ball dips below level; from far enough, look at the whole of it.
        const double dip =
            std::acos(std::min(landscape.radius / std::max(glm::length(eye), 1.0), 1.0));
        const Vec3 level = Frame::facing(eye, up, {0, 1, 0}).up;
        return dip > 0.9 ? -up : pitched(level, up, dip + 0.16);
    }
    // The best view looks over low ground to high ground.
    const std::vector<double> near = heights_around(generator, eye, {80, 180});
    const std::vector<double> far = heights_around(generator, eye, {500, 900});
    std::array<double, headings> scores{};
    double ground = 0;
    for (std::size_t i = 0; i < near.size(); ++i) {
        for (const std::size_t side : {headings - 1, 0, 1}) {
            scores[(i + side) % headings] += far[i] - near[i];
        }
        ground += near[i] / static_cast<double>(near.size());
    }
    const auto best =
        static_cast<int>(std::max_element(scores.begin(), scores.end()) - scores.begin());
    const double down = std::clamp(0.12 + std::atan((eye.y - ground) / 900), 0.0, 1.2);
    return pitched(Vec3(heading(best)), up, down);
}

void reach_whole_world(const WorldOptions& options, const Landscape& landscape, const Vec3d& eye,
                       WorldSetup& setup) {
    if (!landscape.round) {
        return;
    }
    LodSettings& lod = setup.settings.lod;
    double& distance = setup.viewer.view_distance;
    const double farthest = max_view_distance_for(setup.settings.generator->precision());
    if (!options.view_distance && landscape.is_vast()) {
        distance = std::min(landscape.farthest_in_sight(eye), farthest);
    } else if (!options.view_distance) {
        distance = std::max(distance, std::min(glm::length(eye) + landscape.reach, farthest));
    }
    while (!options.lod_count && lod.lod_count < max_view_lod_count &&
           lod.lod_distance * (1 << lod.lod_count) < distance) {
        ++lod.lod_count;
    }
}

}  // namespace karst::cli
