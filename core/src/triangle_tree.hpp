// A bounding volume hierarchy over a mesh, for its signed distance.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "karst/core/box.hpp"

namespace karst {

using Triangle = std::array<Vec3d, 3>;

/// A triangle, with what the distance to it needs.
struct Facet {
    explicit Facet(const Triangle& triangle);

    Triangle corners;
    std::array<Vec3d, 3> edges{};  ///< From each corner to the next.
    std::array<double, 3> edge_squares{};
    Vec3d normal;  ///< As long as the triangle is large.
    double normal_square;
};

/// To the nearest of `facets`, which it moves to the front, since the next point is likely to be
/// nearest to it too. `at_most` is a distance that it is known not to exceed.
[[nodiscard]] double distance_to(std::span<const Facet*> facets, const Vec3d& point,
                                 double at_most);

class TriangleTree {
public:
    /// Needs at least one.
    explicit TriangleTree(std::vector<Triangle> triangles);

    [[nodiscard]] const Box& bounds() const { return nodes_[0].bounds; }

    /// To the nearest triangle. `at_most` is a distance that it is known not to exceed.
    [[nodiscard]] double distance(const Vec3d& point, double at_most) const;

    /// Lists the triangles within `reach` of a point. Gives up, with false, past `most` of them.
    [[nodiscard]] bool find_within(const Vec3d& point, double reach, std::size_t most,
                                   std::vector<const Facet*>& found) const;

    /// The length of the edges that no other triangle runs back along: 0 for a closed mesh.
    [[nodiscard]] double rim_length() const;

    /// How many times the surface wraps round a point: about 1 or -1 inside, and 0 outside. Far
    /// triangles are taken together, as in Barill and others, "Fast Winding Numbers" (2018).
    [[nodiscard]] double winding(const Vec3d& point) const;

private:
    struct Node {
        Box bounds;
        Vec3d middle{0};  ///< Weighted by area.
        Vec3d area{0};    ///< The sum of the normals, each as long as its triangle is large.
        double far_squared = 0;
        std::size_t first = 0;
        std::size_t count = 0;
        std::size_t second_child = 0;  ///< 0 in a leaf. The first child is the next node.
    };

    void build(std::size_t first, std::size_t count);
    void approach(std::size_t node, const Vec3d& point, double& nearest_squared) const;
    [[nodiscard]] bool gather(std::size_t node, const Vec3d& point, double reach_squared,
                              std::size_t most, std::vector<const Facet*>& found) const;
    [[nodiscard]] double solid_angle(std::size_t node, const Vec3d& point) const;

    std::vector<Triangle> triangles_;
    std::vector<Facet> facets_;  ///< In the order of `triangles_`.
    std::vector<Node> nodes_;
};

}  // namespace karst
