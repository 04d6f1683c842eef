// A camera that flies or walks.
#pragma once

#include <glm/mat4x4.hpp>

#include "karst/world/snapshot.hpp"

namespace karst::viewer {

class Pilot {
public:
    Pilot(const Vec3d& start, const Vec3& direction);

    /// By radians, to the right and downwards.
    void turn(const glm::vec2& angles);

    /// `wish` is from -1 to 1: to the right, up, and forward. On foot, up is a jump.
    void move(const Vec3& wish, bool hurries, double seconds, const Snapshot& world,
              bool is_blocky);

    /// From offsets from the eye to the screen.
    [[nodiscard]] glm::mat4 camera(float aspect, float view_distance) const;

    /// Through a point of the screen, which runs from -1 to 1 with y up.
    [[nodiscard]] Ray ray(const glm::vec2& point, float aspect) const;

    Vec3d eye;
    double pace = 1;  ///< How many times as fast as usual it flies.
    bool walks = false;

private:
    [[nodiscard]] Vec3 forward() const;
    [[nodiscard]] Vec3 right() const;

    float yaw_;
    float pitch_;
    double rise_ = 0;  ///< In voxels a second.
    bool is_on_ground_ = false;
};

}  // namespace karst::viewer
