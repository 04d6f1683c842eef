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
    std::uint32_t right = 0;
    std::uint32_t left = 0;
    const auto is_exit = [&](HalfEdges::Id spoke) {
        side = HalfEdges::next(spoke);
        right = surface.tip(spoke);
        left = surface.tip(side);
        return right == to || left == to || (leftness(right) < 0 && leftness(left) >= 0);
    };
    if (!surface.any_around(surface.leaving(from), is_exit)) {
        return false;
    }

    // No path crosses a triangle twice, but one may circle without meeting `to`.
    constexpr int most_steps = 1024;
    float right_offset = leftness(right);
    float left_offset = leftness(left);
    for (int step = 0; step < most_steps; ++step) {
        if (right == to || left == to) {
            return true;
        }
        const Vec3& start = vertices[right].position;
        const float share = right_offset / (right_offset - left_offset);
        const HalfEdges::Id entry = surface.twin(side);
        if (!edge.is_near(start + (vertices[left].position - start) * share, error) ||
            entry == HalfEdges::open) {
            return false;
        }
        const std::uint32_t ahead = surface.tip(HalfEdges::next(entry));
        const float offset = leftness(ahead);
        if (offset < 0) {
            right = ahead;
            right_offset = offset;
            side = HalfEdges::previous(entry);
        } else {
            left = ahead;
            left_offset = offset;
            side = HalfEdges::next(entry);
        }
    }
    return false;
}

}  // namespace karst::mesher
