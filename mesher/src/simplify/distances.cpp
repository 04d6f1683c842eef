#include "mesher/src/simplify/distances.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

namespace karst::mesher {
namespace {

bool is_near_segment(const Vec3& point, const Vec3& from, const Vec3& to, float error) {
    const Vec3 along = to - from;
    const Vec3 offset = point - from;
    const float share = std::clamp(glm::dot(offset, along) / glm::dot(along, along), 0.0F, 1.0F);
    const Vec3 gap = offset - along * share;
    return glm::dot(gap, gap) <= error * error;
}

/// Where a vertex is, seen along an edge.
struct Offset {
    std::uint32_t vertex = 0;
    float left = 0;
    float up = 0;
};

/// Follows a surface from one end of a new edge to the other, in the plane that holds the edge and
/// `up`. The plane cuts the surface in a path of straight pieces, so only their ends need a test:
/// `accepts` gets the right and the left end of each side that the path crosses.
template <class Test>
bool trace(const HalfEdges& surface, std::span<const GridVertex> vertices, const NewEdge& edge,
           const Test& accepts) {
    const Vec3 start = vertices[edge.from].position;
    const Vec3 along = vertices[edge.to].position - start;
    const Vec3 leftwards = glm::cross(edge.up, along);
    const Vec3 upwards = glm::normalize(glm::cross(along, leftwards));
    const auto offset_of = [&](std::uint32_t vertex) {
        const Vec3 offset = vertices[vertex].position - start;
        return Offset{vertex, glm::dot(offset, leftwards), glm::dot(offset, upwards)};
    };

    // Find the side that the path leaves the first triangle by. It runs from right to left.
    HalfEdges::Id side = HalfEdges::open;
    const auto is_exit = [&](HalfEdges::Id spoke) {
        side = HalfEdges::next(spoke);
        const bool starts_right = offset_of(surface.tip(spoke)).left < 0;
        const bool ends_right = offset_of(surface.tip(side)).left < 0;
        return starts_right > ends_right;
    };
    if (!surface.any_around(surface.leaving(edge.from), is_exit)) {
        return false;
    }
    const std::uint32_t first_right = surface.tip(HalfEdges::previous(side));
    if (first_right == edge.to || surface.tip(side) == edge.to) {
        return true;
    }

    // Cross a triangle at each step. Its third vertex replaces the side's end on its own hand.
    std::array<Offset, 2> ends{offset_of(first_right), offset_of(surface.tip(side))};
    constexpr int most_steps = 1024;  // A path may circle without meeting the end.
    for (int step = 0; step < most_steps; ++step) {
        const HalfEdges::Id entry = surface.twin(side);
        if (!accepts(ends[0], ends[1]) || entry == HalfEdges::open) {
            return false;
        }
        const std::array sides{HalfEdges::previous(entry), HalfEdges::next(entry)};
        const std::uint32_t ahead = surface.tip(sides[1]);
        if (ahead == edge.to) {
            return true;
        }
        const Offset offset = offset_of(ahead);
        const std::size_t hand = offset.left < 0 ? 0 : 1;
        ends[hand] = offset;
        side = sides[hand];
    }
    return false;
}

}  // namespace

bool is_near_outline(const Vec3& point, const std::array<Vec3, 3>& corners, float error) {
    return is_near_segment(point, corners[1], corners[2], error) ||
           is_near_segment(point, corners[0], corners[1], error) ||
           is_near_segment(point, corners[2], corners[0], error);
}

bool follows_surface(const HalfEdges& surface, std::span<const GridVertex> vertices,
                     const NewEdge& edge, float error) {
    return trace(surface, vertices, edge, [&](const Offset& right, const Offset& left) {
        // The side's height where it crosses the plane, times its width.
        const float height = right.up * left.left - left.up * right.left;
        return std::abs(height) <= error * (left.left - right.left);
    });
}

bool follows_paint(const HalfEdges& surface, std::span<const GridVertex> vertices,
                   const NewEdge& edge, const PaintTable& paint) {
    const Vec3 start = vertices[edge.from].position;
    const Vec3 along = vertices[edge.to].position - start;
    const Vec3 per_share = along / glm::dot(along, along);
    return trace(surface, vertices, edge, [&](const Offset& right, const Offset& left) {
        const float across = right.left / (right.left - left.left);
        const Vec3& first = vertices[right.vertex].position;
        const Vec3 crossing = first + (vertices[left.vertex].position - first) * across;
        return paint.are_close({right.vertex, left.vertex, across},
                               {edge.from, edge.to, glm::dot(crossing - start, per_share)});
    });
}

}  // namespace karst::mesher
