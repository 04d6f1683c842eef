#include "modifiers/src/shapes/segment_finder.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

#include "karst/core/box.hpp"

namespace karst::modifiers {
namespace {

constexpr std::size_t run_length = 16;

std::span<const Segment> run_of(std::span<const Segment> segments, std::size_t run) {
    const std::size_t first = run * run_length;
    return segments.subspan(first, std::min(run_length, segments.size() - first));
}

double widest(const Segment& segment) {
    return static_cast<double>(segment.radius + std::max(segment.growth, 0.0F));
}

double narrowest(const Segment& segment) {
    return static_cast<double>(segment.radius + std::min(segment.growth, 0.0F));
}

/// To the segment's axis.
double gap_to(const Segment& segment, const Vec3d& point) {
    const Vec3d offset = point - Vec3d(segment.from);
    const Vec3d along(segment.along);
    const double square = glm::dot(along, along);
    const double share = square > 0 ? std::clamp(glm::dot(offset, along) / square, 0.0, 1.0) : 0;
    return glm::length(offset - along * share);
}

}  // namespace

SegmentFinder::SegmentFinder(std::span<const Segment> segments) {
    for (std::size_t index = 0; index * run_length < segments.size(); ++index) {
        const std::span<const Segment> members = run_of(segments, index);
        Box axes{members[0].from, members[0].from};
        double most_radius = 0;
        for (const Segment& segment : members) {
            const Vec3d to = Vec3d(segment.from) + Vec3d(segment.along);
            axes = axes.joined({segment.from, segment.from}).joined({to, to});
            most_radius = std::max(most_radius, widest(segment));
        }
        const Segment& middle = members[members.size() / 2];
        const Run run{axes.center(), glm::length(axes.size()) / 2 + most_radius,
                      gap_to(middle, axes.center()) - narrowest(middle)};
        runs_.push_back(run);
        extent_ = std::max(extent_, glm::length(run.center) + run.inner);
    }
}

void SegmentFinder::find(std::span<const Segment> segments, const Vec3d& center, double radius,
                         double limit, std::vector<Found>& found) const {
    // The kernel works in floats.
    const double spread = radius + 1e-5 * (extent_ + glm::length(center) + radius) + 1e-4;
    for (const Run& run : runs_) {
        limit = std::min(limit, glm::distance(center, run.center) + run.outer + spread);
    }
    found.clear();
    for (std::size_t index = 0; index < runs_.size(); ++index) {
        if (glm::distance(center, runs_[index].center) - runs_[index].inner - spread > limit) {
            continue;
        }
        for (const Segment& segment : run_of(segments, index)) {
            const double gap = gap_to(segment, center);
            found.push_back({&segment, gap - widest(segment) - spread});
            limit = std::min(limit, gap - narrowest(segment) + spread);
        }
    }
    std::erase_if(found, [&](const Found& one) { return one.least > limit; });
}

}  // namespace karst::modifiers
