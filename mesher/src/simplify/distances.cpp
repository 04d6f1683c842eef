#include "mesher/src/simplify/distances.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

namespace karst::mesher {
namespace {

struct Segment {
    Segment(const Vec3& from, const Vec3& to)
        : start(from), along(to - from), per_square(1 / glm::dot(along, along)) {}

    [[nodiscard]] bool is_near(const Vec3& point, float error) const {
        const Vec3 offset = point - start;
        const float share = std::min(std::max(glm::dot(offset, along) * per_square, 0.0F), 1.0F);
        const Vec3 gap = offset - along * share;
        return glm::dot(gap, gap) <= error * error;
    }

    Vec3 start;
    Vec3 along;
    float per_square;
};

}  // namespace

bool is_near_outline(const Vec3& point, const std::array<Vec3, 3>& corners, float error) {
    return Segment(corners[1], corners[2]).is_near(point, error) ||
           Segment(corners[0], corners[1]).is_near(point, error) ||
           Segment(corners[2], corners[0]).is_near(point, error);
}

// The plane cuts the surface in a path of straight pieces, so only their ends need a test.
bool follows_surface(const HalfEdges& surface, std::span<const GridVertex> vertices,
                     std::uint32_t from, std::uint32_t to, const Vec3& up, float error) {
    const Segment edge(vertices[from].position, vertices[to].position);
    const Vec3 leftwards = glm::cross(up, edge.along);
    const auto leftness = [&](std::uint32_t vertex) {
        return glm::dot(vertices[vertex].position - edge.start, leftwards);
    };

    // Find the side that the path leaves the first triangle by. It runs from right to left.
    HalfEdges::Id side = HalfEdges::open;
    const auto is_exit = [&](HalfEdges::Id spoke) {
        side = HalfEdges::next(spoke);
        const bool starts_right = leftness(surface.tip(spoke)) < 0;
        const bool ends_right = leftness(surface.tip(side)) < 0;
        return starts_right > ends_right;
    };
    if (!surface.any_around(surface.leaving(from), is_exit)) {
        return false;
    }

    // Cross a triangle at each step. Its third vertex replaces the side's end on its own hand.
    std::array<std::uint32_t, 2> ends{surface.tip(HalfEdges::previous(side)), surface.tip(side)};
    if (ends[0] == to || ends[1] == to) {
        return true;
    }
    std::array<float, 2> offsets{leftness(ends[0]), leftness(ends[1])};
    constexpr int most_steps = 1024;  // A path may circle without meeting `to`.
    for (int step = 0; step < most_steps; ++step) {
        const Vec3& start = vertices[ends[0]].position;
        const float share = offsets[0] / (offsets[0] - offsets[1]);
        const HalfEdges::Id entry = surface.twin(side);
        if (!edge.is_near(start + (vertices[ends[1]].position - start) * share, error) ||
            entry == HalfEdges::open) {
            return false;
        }
        const std::array sides{HalfEdges::previous(entry), HalfEdges::next(entry)};
        const std::uint32_t ahead = surface.tip(sides[1]);
        if (ahead == to) {
            return true;
        }
        const float offset = leftness(ahead);
        const std::size_t hand = offset < 0 ? 0 : 1;
        ends[hand] = ahead;
        offsets[hand] = offset;
        side = sides[hand];
    }
    return false;
}

}  // namespace karst::mesher
