// A point on its way through the stages.
#pragma once

#include <array>
#include <vector>

#include "core/src/hashing.hpp"
#include "graph/src/plan/point_stage.hpp"
#include "karst/core/box.hpp"

namespace karst::scatter {

namespace slot = graph::slot;

inline constexpr std::size_t max_points = 4'000'000;

struct Point {
    Point(std::uint64_t new_id, const Vec3& place) : id(new_id) {
        move_to(place);
        set(slot::normal, {0, 1, 0});
        set(slot::scale, Vec3(1));
        attributes[slot::rotation + 3] = 1;
        attributes[slot::seed] = static_cast<float>(id >> 40U);
    }

    [[nodiscard]] Vec3 get(std::size_t first) const {
        return {attributes[first], attributes[first + 1], attributes[first + 2]};
    }
    void set(std::size_t first, const Vec3& vector) {
        for (int axis = 0; axis < 3; ++axis) {
            attributes[first + axis] = vector[axis];
        }
    }

    void move_to(const Vec3& place) {
        home = place;
        set(slot::position, place);
    }

    /// From 0 up to 1.
    [[nodiscard]] float random(int stream) const { return unit_from(hash_of(id, stream)); }

    std::uint64_t id;
    Vec3 home{0};
    bool is_grounded = false;
    std::array<float, slot::count> attributes{};
};

using Points = std::vector<Point>;

/// The highest corner is left out, so boxes that touch share no point.
[[nodiscard]] inline bool holds(const Box& box, const Vec3d& at) {
    return box.min.x <= at.x && at.x < box.max.x && box.min.y <= at.y && at.y < box.max.y &&
           box.min.z <= at.z && at.z < box.max.z;
}

}  // namespace karst::scatter
