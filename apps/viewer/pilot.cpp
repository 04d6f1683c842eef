#include "viewer/pilot.hpp"

#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>

namespace karst::viewer {
namespace {

constexpr float field_of_view = 1.05F;  ///< In radians, from top to bottom.
constexpr Vec3 up{0, 1, 0};
constexpr double eye_height = 1.6;
constexpr double step_height = 1.05;

BoxMove walk_on_blocks(const Snapshot& world, const Vec3d& eye, const Vec3d& motion) {
    const Box body{eye - Vec3d(0.3, eye_height, 0.3), eye + Vec3d(0.3, 0.2, 0.3)};
    return world.move_box(body, motion, step_height).value_or(BoxMove{});
}

/// A ray ahead stops the eye at walls, and one downwards holds it above the ground.
BoxMove walk_on_surface(const Snapshot& world, const Vec3d& eye, const Vec3d& motion) {
    const auto cast = [&](const Ray& ray) { return world.raycast(ray).value_or(std::nullopt); };
    BoxMove move{{motion.x, 0, motion.z}};
    if (const auto wall = cast({eye, move.motion, glm::length(move.motion) + 0.5});
        wall && !wall->from_inside) {
        move.motion = Vec3d(0);
    }
    const auto ground = cast({eye + move.motion, {0, -1, 0}, std::max(eye_height - motion.y, 0.0)});
    move.on_ground = ground.has_value();
    move.motion.y = ground ? eye_height - ground->distance : motion.y;
    return move;
}

}  // namespace

Pilot::Pilot(const Vec3d& start, const Vec3& direction)
    : eye(start), yaw_(std::atan2(direction.x, -direction.z)), pitch_(std::asin(direction.y)) {
    turn({0, 0});
}

void Pilot::turn(const glm::vec2& angles) {
    yaw_ += angles.x;
    pitch_ = std::clamp(pitch_ - angles.y, -1.55F, 1.55F);
}

Vec3 Pilot::forward() const {
    return glm::cross(up, right()) * std::cos(pitch_) + up * std::sin(pitch_);
}

Vec3 Pilot::right() const {
    return {std::cos(yaw_), 0, std::sin(yaw_)};
}

void Pilot::move(const Vec3& wish, bool hurries, double seconds, const Snapshot& world,
                 bool is_blocky) {
    if (!walks) {
        eye += Vec3d(right() * wish.x + up * wish.y + forward() * wish.z) *
               (seconds * pace * (hurries ? 300 : 40));
        rise_ = 0;
        return;
    }
    constexpr double gravity = 25;
    rise_ = std::max((is_on_ground_ && wish.y > 0 ? 9 : rise_) - gravity * seconds, -60.0);
    Vec3d motion =
        Vec3d(right() * wish.x + glm::cross(up, right()) * wish.z) * (hurries ? 12.0 : 5.0);
    motion.y = rise_;
    const BoxMove move =
        (is_blocky ? walk_on_blocks : walk_on_surface)(world, eye, motion * seconds);
    eye += move.motion;
    is_on_ground_ = move.on_ground;
    rise_ = move.on_ground || move.blocked[1] ? 0 : rise_;
}

glm::mat4 Pilot::camera(float aspect, float view_distance) const {
    return glm::perspective(field_of_view, aspect, 0.2F, 2 * view_distance + 1) *
           glm::lookAt(Vec3(0), forward(), up);
}

Ray Pilot::ray(const glm::vec2& point, float aspect) const {
    const Vec3 across = right() * (point.x * aspect) + glm::cross(right(), forward()) * point.y;
    return {eye, forward() + across * std::tan(field_of_view / 2)};
}

}  // namespace karst::viewer
