#include "core/src/triangle_tree.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <numbers>
#include <span>

namespace karst {
namespace {

constexpr double pi = std::numbers::pi;

double square(const Vec3d& vector) {
    return glm::dot(vector, vector);
}

Vec3d area_of(const Triangle& triangle) {
    return glm::cross(triangle[1] - triangle[0], triangle[2] - triangle[0]) / 2.0;
}

/// Lowers `nearest_squared` to the square of the distance, and says whether it did. The distances
/// to the triangle's plane and to its edges' lines are lower bounds, and rule most triangles out
/// without a division.
inline bool approach_facet(const Facet& facet, const Vec3d& point, double& nearest_squared) {
    const Vec3d from_first = point - facet.corners[0];
    const double height = glm::dot(from_first, facet.normal);
    // What the square of a bound may add to the height's, with an allowance for rounding.
    const double room =
        (nearest_squared * (1 + 1e-9) + 1e-20 * square(from_first)) * facet.normal_square -
        height * height;
    if (room < 0) {
        return false;
    }
    bool is_over_face = facet.normal_square > 0;
    for (std::size_t i = 0; i < 3; ++i) {
        const double side =
            glm::dot(glm::cross(facet.edges[i], point - facet.corners[i]), facet.normal);
        if (side < 0) {
            if (side * side > room * facet.edge_squares[i]) {
                return false;
            }
            is_over_face = false;
        }
    }
    double found = is_over_face ? height * height / facet.normal_square : nearest_squared;
    for (std::size_t i = 0; i < 3 && !is_over_face; ++i) {
        const Vec3d offset = point - facet.corners[i];
        const double length_squared = facet.edge_squares[i];
        const double share =
            length_squared > 0 ? glm::dot(offset, facet.edges[i]) / length_squared : 0;
        found = std::min(found, square(offset - facet.edges[i] * std::clamp(share, 0.0, 1.0)));
    }
    const bool is_nearer = found < nearest_squared;
    nearest_squared = is_nearer ? found : nearest_squared;
    return is_nearer;
}

/// To about 1e-4, and with the same bits everywhere, which std::atan2 does not promise.
double angle_of(double y, double x) {
    const double larger = std::max(std::abs(x), std::abs(y));
    const double ratio = larger > 0 ? std::min(std::abs(x), std::abs(y)) / larger : 0;
    const double half = ratio / (1 + std::sqrt(1 + ratio * ratio));
    const double h2 = half * half;
    double angle = 2 * half * (1 - h2 * (1.0 / 3 - h2 * (1.0 / 5 - h2 / 7)));
    angle = std::abs(y) > std::abs(x) ? pi / 2 - angle : angle;
    return std::copysign(x < 0 ? pi - angle : angle, y);
}

/// The formula of Van Oosterom and Strackee.
double solid_angle_of(const Triangle& triangle, const Vec3d& point) {
    const Vec3d a = triangle[0] - point;
    const Vec3d b = triangle[1] - point;
    const Vec3d c = triangle[2] - point;
    const Vec3d lengths(glm::length(a), glm::length(b), glm::length(c));
    return 2 * angle_of(glm::dot(a, glm::cross(b, c)),
                        lengths.x * lengths.y * lengths.z + glm::dot(a, b) * lengths.z +
                            glm::dot(b, c) * lengths.x + glm::dot(c, a) * lengths.y);
}

}  // namespace

Facet::Facet(const Triangle& triangle)
    : corners(triangle), normal(area_of(triangle)), normal_square(square(normal)) {
    for (std::size_t i = 0; i < 3; ++i) {
        edges[i] = triangle[(i + 1) % 3] - triangle[i];
        edge_squares[i] = square(edges[i]);
    }
}

double distance_to(std::span<const Facet*> facets, const Vec3d& point, double at_most) {
    double nearest_squared = at_most * at_most;
    for (const Facet*& facet : facets) {
        if (approach_facet(*facet, point, nearest_squared)) {
            std::swap(facet, facets[0]);
        }
    }
    return std::sqrt(nearest_squared);
}

TriangleTree::TriangleTree(std::vector<Triangle> triangles) : triangles_(std::move(triangles)) {
    build(0, triangles_.size());
    facets_ = std::vector<Facet>(triangles_.begin(), triangles_.end());
}

void TriangleTree::build(std::size_t first, std::size_t count) {
    const std::span<Triangle> triangles = std::span(triangles_).subspan(first, count);
    Node node{.bounds = {triangles[0][0], triangles[0][0]}, .first = first, .count = count};
    double total = 0;
    for (const Triangle& triangle : triangles) {
        const double size = glm::length(area_of(triangle));
        node.area += area_of(triangle);
        total += size;
        for (const Vec3d& corner : triangle) {
            node.bounds = node.bounds.joined({corner, corner});
            node.middle += corner * (size / 3);
        }
    }
    node.middle = total > 0 ? node.middle / total : node.bounds.center();
    node.far_squared =
        4 * square(glm::max(node.bounds.max - node.middle, node.middle - node.bounds.min));
    const std::size_t index = nodes_.size();
    nodes_.push_back(node);
    if (count <= 4) {
        return;
    }
    const Vec3d size = node.bounds.size();
    const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    // Stable, so that the order of sums is the same with every standard library.
    std::stable_sort(
        triangles.begin(), triangles.end(), [axis](const Triangle& a, const Triangle& b) {
            return a[0][axis] + a[1][axis] + a[2][axis] < b[0][axis] + b[1][axis] + b[2][axis];
        });
    build(first, count / 2);
    nodes_[index].second_child = nodes_.size();
    build(first + count / 2, count - count / 2);
}

double TriangleTree::distance(const Vec3d& point, double at_most) const {
    double nearest_squared = at_most * at_most;
    approach(0, point, nearest_squared);
    return std::sqrt(nearest_squared);
}

void TriangleTree::approach(std::size_t node, const Vec3d& point, double& nearest_squared) const {
    const Node& here = nodes_[node];
    if (here.second_child == 0) {
        for (const Facet& facet : std::span(facets_).subspan(here.first, here.count)) {
            approach_facet(facet, point, nearest_squared);
        }
        return;
    }
    const auto reach = [&](std::size_t child) {
        return std::pair(nodes_[child].bounds.distance_squared(point), child);
    };
    const auto [nearer, farther] = std::minmax({reach(node + 1), reach(here.second_child)});
    for (const auto& [gap, child] : {nearer, farther}) {
        if (gap < nearest_squared) {
            approach(child, point, nearest_squared);
        }
    }
}

bool TriangleTree::find_within(const Vec3d& point, double reach, std::size_t most,
                               std::vector<const Facet*>& found) const {
    found.clear();
    return gather(0, point, reach * reach, most, found);
}

bool TriangleTree::gather(std::size_t node, const Vec3d& point, double reach_squared,
                          std::size_t most, std::vector<const Facet*>& found) const {
    const Node& here = nodes_[node];
    if (here.bounds.distance_squared(point) >= reach_squared) {
        return true;
    }
    if (here.second_child != 0) {
        return gather(node + 1, point, reach_squared, most, found) &&
               gather(here.second_child, point, reach_squared, most, found);
    }
    for (const Facet& facet : std::span(facets_).subspan(here.first, here.count)) {
        if (double bound = reach_squared; approach_facet(facet, point, bound)) {
            found.push_back(&facet);
        }
    }
    return found.size() <= most;
}

double TriangleTree::rim_length() const {
    // Each edge is listed from its lesser end, and counts up or down by its direction.
    using End = std::array<double, 3>;
    struct Edge {
        std::pair<End, End> ends;
        double length;
    };
    std::vector<Edge> edges;
    edges.reserve(3 * facets_.size());
    for (const Facet& facet : facets_) {
        for (std::size_t i = 0; i < 3; ++i) {
            const Vec3d& a = facet.corners[i];
            const Vec3d& b = facet.corners[(i + 1) % 3];
            const End from{a.x, a.y, a.z};
            const End to{b.x, b.y, b.z};
            const double length = std::sqrt(facet.edge_squares[i]);
            edges.push_back(from < to ? Edge{{from, to}, length} : Edge{{to, from}, -length});
        }
    }
    std::stable_sort(edges.begin(), edges.end(),
                     [](const Edge& a, const Edge& b) { return a.ends < b.ends; });
    double total = 0;
    double net = 0;
    for (std::size_t i = 0; i < edges.size(); ++i) {
        net += edges[i].length;
        if (i + 1 == edges.size() || edges[i + 1].ends != edges[i].ends) {
            total += std::abs(net);
            net = 0;
        }
    }
    return total;
}

double TriangleTree::winding(const Vec3d& point) const {
    return solid_angle(0, point) / (4 * pi);
}

double TriangleTree::solid_angle(std::size_t node, const Vec3d& point) const {
    const Node& here = nodes_[node];
    const Vec3d offset = here.middle - point;
    if (const double gap = square(offset); gap > here.far_squared) {
        return glm::dot(offset, here.area) / (gap * std::sqrt(gap));
    }
    if (here.second_child != 0) {
        return solid_angle(node + 1, point) + solid_angle(here.second_child, point);
    }
    double sum = 0;
    for (const Triangle& triangle : std::span(triangles_).subspan(here.first, here.count)) {
        sum += solid_angle_of(triangle, point);
    }
    return sum;
}

}  // namespace karst
