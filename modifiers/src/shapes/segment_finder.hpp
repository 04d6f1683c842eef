// Finding the few segments of a long path that matter in one place.
#pragma once

#include <span>
#include <vector>

#include "modifiers/src/kernels.hpp"

namespace karst::modifiers {

/// A path's distance is the least of its segments'. Within a ball, a segment's distance strays from
/// that at the centre by no more than the ball's radius and its own growth. So a segment whose
/// lower bound is above another's upper bound can be left out, and no bit changes. Runs of
/// segments are first ruled out together, by the ball round each run.
class SegmentFinder {
public:
    SegmentFinder() = default;
    explicit SegmentFinder(std::span<const Segment> segments);

    struct Found {
        const Segment* segment;
        double least;  ///< A lower bound of its distance in the ball.
    };

    /// Those of `segments`, the constructor's, that may give the path's distance somewhere in the
    /// ball where that is below `limit`.
    void find(std::span<const Segment> segments, const Vec3d& center, double radius, double limit,
              std::vector<Found>& found) const;

private:
    struct Run {
        Vec3d center{0};
        double inner = 0;  ///< Its distance is at least that to `center`, less this.
        double outer = 0;  ///< And at most that, plus this.
    };

    std::vector<Run> runs_;
    double extent_ = 0;  ///< How far the path reaches from its origin, which scales its rounding.
};

}  // namespace karst::modifiers
