#include "karst/core/curve.hpp"

#include <algorithm>
#include <cmath>

#include "core/src/fail.hpp"

namespace karst {
namespace {

/// Each span is a Bézier curve whose control points lie a third of the way along.
float spline_at(std::span<const CurvePoint> points, float x) {
    const auto after = std::upper_bound(points.begin(), points.end(), x,
                                        [](float at, const CurvePoint& p) { return at < p.x; });
    if (after == points.begin()) {
        return points.front().y;
    }
    if (after == points.end()) {
        return points.back().y;
    }
    const CurvePoint& from = *(after - 1);
    const CurvePoint& to = *after;
    const float width = to.x - from.x;
    const float t = (x - from.x) / width;
    const float s = 1 - t;
    const float first_control = from.y + width / 3 * from.right_slope;
    const float second_control = to.y - width / 3 * to.left_slope;
    return from.y * s * s * s + 3 * first_control * s * s * t + 3 * second_control * s * t * t +
           to.y * t * t * t;
}

Result<> check_points(std::span<const CurvePoint> points) {
    if (points.empty()) {
        return fail("the curve has no points; add at least one");
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
        const CurvePoint& point = points[i];
        if (!std::isfinite(point.x + point.y + point.left_slope + point.right_slope)) {
            return fail("point ", i + 1, " of the curve is not finite; give it plain numbers");
        }
        if (i > 0 && point.x < points[i - 1].x) {
            return fail("point ", i + 1, " of the curve lies left of point ", i,
                        "; list the points in order of x");
        }
    }
    return {};
}

}  // namespace

Result<Curve> Curve::create(std::vector<CurvePoint> points, Interval domain, int resolution) {
    return public_call([&]() -> Result<Curve> {
        KARST_TRY(check_points(points));
        const float width = domain.max - domain.min;
        if (!std::isfinite(width) || width <= 0) {
            return fail("the curve's domain is ", domain.min, " to ", domain.max,
                        "; make it finite, with the lower end first");
        }
        if (resolution < 2 || resolution > max_resolution) {
            return fail("the curve's resolution is ", resolution, "; use 2 to ", max_resolution);
        }
        Curve curve;
        curve.samples_.resize(static_cast<std::size_t>(resolution));
        for (int i = 0; i < resolution; ++i) {
            const float along = static_cast<float>(i) / static_cast<float>(resolution - 1);
            curve.samples_[i] = spline_at(points, domain.min + width * along);
            if (!std::isfinite(curve.samples_[i])) {
                return fail("the curve's values overflow; use smaller heights and slopes");
            }
        }
        curve.points_ = std::move(points);
        curve.domain_ = domain;
        return curve;
    });
}

}  // namespace karst
