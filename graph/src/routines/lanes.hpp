// Where the points of a batch are, for routines that look for what is near them.
#pragma once

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <limits>

#include <vector>
#include "graph/src/tape/routine.hpp"

namespace karst::graph {

/// The points of a batch come in groups of this many, which are usually close together.
inline constexpr std::size_t lane_group = 16;

/// Nothing lies further out than this, in any world.
inline constexpr Box all_worlds{Vec3d(-0x1p31), Vec3d(0x1p31)};

/// Holds nothing: the start for joined().
inline constexpr Box no_box{Vec3d(std::numeric_limits<double>::infinity()),
                            Vec3d(-std::numeric_limits<double>::infinity())};

/// False for a point that is not a number.
[[nodiscard]] inline bool is_within(const Box& box, const Vec3d& point) {
    return box.intersects({point, point});
}

/// Of the points from `first` up to `end` that lie in all_worlds. With none, it is no_box.
[[nodiscard]] inline Box box_of_lanes(const RoutineBatch& batch, std::size_t first,
                                      std::size_t end) {
    Box box = no_box;
    for (std::size_t i = first; i < end; ++i) {
        const Vec3d point = batch.point(i);
        if (is_within(all_worlds, point)) {
            box = box.joined({point, point});
        }
    }
    return box;
}

inline void add_lanes_within(const RoutineBatch& batch, std::size_t first, std::size_t end,
                             const Box& box, std::vector<std::uint32_t>& lanes) {
    for (std::size_t i = first; i < end; ++i) {
        if (is_within(box, batch.point(i))) {
            lanes.push_back(static_cast<std::uint32_t>(i));
        }
    }
}

/// The cells of a grid that a box touches. It must lie within all_worlds, give or take a little.
struct CellRange {
    Vec3d first{0};
    Vec3d last{-1};

    CellRange(const Box& box, double width)
        : first(glm::floor(box.min / width)), last(glm::floor(box.max / width)) {}

    /// Infinite for a box that is.
    [[nodiscard]] double count() const {
        const Vec3d sides = last - first + 1.0;
        return sides.x * sides.y * sides.z;
    }
};

/// Calls `visit(first, end, box)` for runs of points that together make up the batch. A run is
/// halved until `is_small(box)`, or until it is one point. Runs with no point in all_worlds are
/// left out.
template <class IsSmall, class Visit>
void for_each_compact_run(const RoutineBatch& batch, std::size_t first, std::size_t end,
                          const IsSmall& is_small, const Visit& visit) {
    const Box box = box_of_lanes(batch, first, end);
    if (box == no_box) {
        return;
    }
    if (end - first == 1 || is_small(box)) {
        visit(first, end, box);
        return;
    }
    const std::size_t middle = first + (end - first) / 2;
    for_each_compact_run(batch, first, middle, is_small, visit);
    for_each_compact_run(batch, middle, end, is_small, visit);
}

/// Whether something this large is left out at a LOD. At LOD 0, nothing is.
[[nodiscard]] inline bool is_cut_off(double size, float cutoff, int lod) {
    return lod > 0 && size < std::ldexp(static_cast<double>(cutoff), lod);
}

}  // namespace karst::graph
