#include "graph/src/routines/spline_set.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>

#include "graph/src/routines/lanes.hpp"

namespace karst::graph {
namespace {

constexpr int most_pieces_in_a_span = 32;

Vec3d direction_of(const Vec3d& vector, const Vec3d& otherwise) {
    const double length = glm::length(vector);
    return length > 1e-9 ? vector / length : otherwise;
}

/// Half way between the directions of the two spans that meet at a point. At the ends, and where a
/// closed spline meets itself, it is the same on both sides.
Vec3d tangent_at(const Spline& spline, std::size_t i) {
    const std::size_t last = spline.size() - 1;
    const bool is_closed = last > 1 && spline.front().place == spline.back().place;
    const Vec3d& before = spline[i > 0 ? i - 1 : is_closed ? last - 1 : 0].place;
    const Vec3d& after = spline[i < last ? i + 1 : is_closed ? 1 : last].place;
    const Vec3d& here = spline[i].place;
    return direction_of(
        direction_of(here - before, Vec3d(0)) + direction_of(after - here, Vec3d(0)), Vec3d(0));
}

/// Cubic spans. Their tangents are as long as the span, so a short span beside a long one makes
/// no loop.
Spline cut_into_pieces(const Spline& spline) {
    Spline points{spline.front()};
    for (std::size_t span = 0; span + 1 < spline.size(); ++span) {
        const SplinePoint& from = spline[span];
        const SplinePoint& to = spline[span + 1];
        const Vec3d chord = to.place - from.place;
        const double length = glm::length(chord);
        const Vec3d start_bend = tangent_at(spline, span) * length - chord;
        const Vec3d end_bend = tangent_at(spline, span + 1) * length - chord;
        // Enough that no piece is more than about a twentieth of a voxel off.
        const double bend = glm::length(start_bend) + glm::length(end_bend);
        const double count =
            std::min<double>(std::ceil(std::sqrt(10 * bend + 1)), most_pieces_in_a_span);
        for (int piece = 1; piece <= count && length > 0; ++piece) {
            const double t = piece / count;
            const Vec3d aside = (start_bend * (1 - t) - end_bend * t) * (t * (1 - t));
            points.push_back(
                {from.place + chord * t + aside, from.width + (to.width - from.width) * t});
        }
    }
    if (points.size() == 1) {
        points.push_back(spline.back());
    }
    return points;
}

}  // namespace

SplineSet::SplineSet(std::span<const Spline> splines, double margin, bool is_flat)
    : margin_(margin), is_flat_(is_flat) {
    for (std::uint32_t number = 0; number < splines.size(); ++number) {
        add(cut_into_pieces(splines[number]), number);
    }
}

Vec3d SplineSet::flattened(const Vec3d& vector) const {
    return {vector.x, is_flat_ ? 0 : vector.y, vector.z};
}

void SplineSet::add(const Spline& spline, std::uint32_t number) {
    const std::size_t count = spline.size() - 1;
    const auto step_of = [&](std::size_t piece) {
        return flattened(spline[piece + 1].place - spline[piece].place);
    };
    std::vector<End> ends;
    for (std::size_t i = 0; i <= count; ++i) {
        const Vec3d before = direction_of(step_of(i > 0 ? i - 1 : 0), Vec3d(0));
        const Vec3d after = direction_of(step_of(std::min(i, count - 1)), Vec3d(0));
        const double along = i > 0 ? ends.back().along + glm::length(step_of(i - 1)) : 0;
        ends.push_back({spline[i], direction_of(before + after, {0, 0, 1}), along});
    }
    for (std::size_t i = 0; i < count; ++i) {
        const double width = std::max(spline[i].width, spline[i + 1].width);
        const Vec3d from = spline[i].place;
        const Vec3d to = spline[i + 1].place;
        const Box reach = Box{from, from}.joined({to, to}).expanded(width / 2 + margin_ + 1);
        pieces_.push_back({number,
                           {ends[i], ends[i + 1]},
                           i == 0,
                           i + 1 == count,
                           {flattened(reach.min), flattened(reach.max)}});
        tree_.insert(pieces_.back().reach, pieces_.size(),
                     static_cast<std::uint32_t>(pieces_.size() - 1));
        widest_ = std::max(widest_, width);
    }
}

bool SplineSet::find(const Box& box, std::vector<const Piece*>& pieces, std::size_t most) const {
    pieces.clear();
    const bool are_too_many = tree_.any(box, [&](std::uint32_t piece) {
        pieces.push_back(&pieces_[piece]);
        return pieces.size() > most;
    });
    std::sort(pieces.begin(), pieces.end());
    return !are_too_many;
}

std::optional<SplineFoot> SplineSet::foot_of(const Vec3d& point,
                                             std::span<const Piece* const> pieces) const {
    std::optional<SplineFoot> best;
    Vec3d forward(0);
    for (const Piece* const piece : pieces) {
        const auto& [from, to] = piece->ends;
        const double past_start = glm::dot(point - from.point.place, from.forward);
        const double before_end = glm::dot(to.point.place - point, to.forward);
        if ((past_start < 0 && !piece->is_first) || (before_end < 0 && !piece->is_last) ||
            !is_within(piece->reach, point)) {
            continue;
        }
        const double t = past_start <= 0   ? 0
                         : before_end <= 0 ? 1
                                           : past_start / (past_start + before_end);
        const Vec3d place = from.point.place + (to.point.place - from.point.place) * t;
        const double width = from.point.width + (to.point.width - from.point.width) * t;
        const double distance = glm::length(flattened(point - place));
        const double beyond = distance - width / 2;
        if (beyond < margin_ + 0.5 && (!best || beyond < best->distance - best->width / 2)) {
            const double along = from.along + (to.along - from.along) * t +
                                 std::min(past_start, 0.0) - std::min(before_end, 0.0);
            best = SplineFoot{place, width, {0, 0, along}, distance};
            forward = direction_of(from.forward + (to.forward - from.forward) * t, from.forward);
        }
    }
    if (best) {
        const Vec3d side = direction_of({forward.z, 0, -forward.x}, {1, 0, 0});
        const Vec3d offset = flattened(point - best->place);
        best->local.x = glm::dot(offset, side);
        best->local.y = glm::dot(offset, glm::cross(forward, side));
    }
    return best;
}

}  // namespace karst::graph
