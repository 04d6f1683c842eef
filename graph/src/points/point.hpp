// A point on its way through the stages.
#pragma once

#include <array>
#include <vector>

#include "core/src/hashing.hpp"
#include "core/src/round_to_floats.hpp"
#include "graph/src/plan/point_stage.hpp"
#include "karst/core/box.hpp"

namespace karst::graph::points {

inline constexpr std::size_t max_points = 4'000'000;

/// A point's places are floats, measured from its origin. In double precision that lies near the
/// point, so they are as exact anywhere as they are near 0.
struct Point {
    Point(std::uint64_t new_id, const Vec3& origin) : id(new_id) {
        set(slot::origin, origin);
        set(slot::normal, {0, 1, 0});
        set(slot::scale, Vec3(1));
        attributes[slot::rotation + 3] = 1;
        attributes[slot::seed] = static_cast<float>(id >> 40U);
    }

    Point(std::uint64_t new_id, const Vec3d& place, Precision precision)
        : Point(new_id, precision == Precision::doubles ? round_to_floats(place) : Vec3(0)) {
        move_to(from_world(place));
    }

    [[nodiscard]] Vec3d to_world(const Vec3& place) const {
        return Vec3d(get(slot::origin)) + Vec3d(place);
    }

    [[nodiscard]] Vec3 from_world(const Vec3d& place) const {
        return round_to_floats(place - Vec3d(get(slot::origin)));
    }

    [[nodiscard]] Vec3d world_home() const { return to_world(home); }
    [[nodiscard]] Vec3d world_position() const { return to_world(get(slot::position)); }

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
    std::uint32_t row = 0;  ///< In its list, if it comes from one.
    Vec3 home{0};
    bool is_grounded = false;
    std::array<float, slot::count> attributes{};
};

/// The cells of a grid may be too many for 32 bits.
using Cell = glm::vec<3, std::int64_t>;

using Points = std::vector<Point>;

/// The highest corner is left out, so boxes that touch share no point.
[[nodiscard]] inline bool holds(const Box& box, const Vec3d& at) {
    return box.min.x <= at.x && at.x < box.max.x && box.min.y <= at.y && at.y < box.max.y &&
           box.min.z <= at.z && at.z < box.max.z;
}

}  // namespace karst::graph::points
