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
    float left = 0;
    float up = 0;
};

}  // namespace

bool is_near_outline(const Vec3& point, const std::array<Vec3, 3>& corners, float error) {
    return is_near_segment(point, corners[1], corners[2], error) ||
           is_near_segment(point, corners[0], corners[1], error) ||
           is_near_segment(point, corners[2], corners[0], error);
}

// The plane cuts the surface in a path of straight pieces, so only their ends need a test.
bool follows_surface(const HalfEdges& surface, std::span<const GridVertex> vertices,
                     std::uint32_t from, std::uint32_t to, const Vec3& up, float error) {
    const Vec3 start = vertices[from].position;
    const Vec3 along = vertices[to].position - start;
    const Vec3 leftwards = glm::cross(up, along);
    const Vec3 upwards = glm::cross(along, leftwards);
    const float limit = error * glm::length(upwards);
    const auto offset_of = [&](std::uint32_t vertex) {
        const Vec3 offset = vertices[vertex].position - start;
        return Offset{glm::dot(offset, leftwards), glm::dot(offset, upwards)};
    };

    // Find the side that the path leaves the first triangle by. It runs from right to left.
    HalfEdges::Id side = HalfEdges::open;
    const auto is_exit = [&](HalfEdges::Id spoke) {
        side = HalfEdges::next(spoke);
        const bool starts_right = offset_of(surface.tip(spoke)).left < 0;
        const bool ends_right = offset_of(surface.tip(side)).left < 0;
        return starts_right > ends_right;
    };
    if (!surface.any_around(surface.leaving(from), is_exit)) {
        return false;
    }
    const std::uint32_t first_right = surface.tip(HalfEdges::previous(side));
    if (first_right == to || surface.tip(side) == to) {
        return true;
    }

    // Cross a triangle at each step. Its third vertex replaces the side's end on its own hand.
    std::array<Offset, 2> ends{offset_of(first_right), offset_of(surface.tip(side))};
    constexpr int most_steps = 1024;  // A path may circle without meeting `to`.
    for (int step = 0; step < most_steps; ++step) {
        // The side's height where it crosses the plane, times its width.
        const auto& [right, left] = ends;
        const float height = right.up * left.left - left.up * right.left;
        const HalfEdges::Id entry = surface.twin(side);
        if (std::abs(height) > limit * (left.left - right.left) || entry == HalfEdges::open) {
            return false;
        }
        const std::array sides{HalfEdges::previous(entry), HalfEdges::next(entry)};
        const std::uint32_t ahead = surface.tip(sides[1]);
        if (ahead == to) {
            return true;
        }
        const Offset offset = offset_of(ahead);
        const std::size_t hand = offset.left < 0 ? 0 : 1;
        ends[hand] = offset;
        side = sides[hand];
    }
    return false;
}

}  // namespace karst::mesher
