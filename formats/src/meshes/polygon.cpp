// Ear clipping. The face is seen along the axis that is nearest to its normal. An ear is a corner
// that turns the way the face does, and whose triangle holds no other corner. Cutting one off
// leaves a smaller face, and every face that does not cross itself has one.
//
// Where a face is not flat, the choice of ears shapes the surface, and so the voxels of stored
// worlds. The two preferences below are those of the first release, and must stay.
#include "formats/src/meshes/polygon.hpp"

#include <algorithm>
#include <glm/geometric.hpp>
#include <glm/vec2.hpp>

#include "core/src/assert.hpp"

namespace karst::formats {
namespace {

using Corners = std::array<std::uint32_t, 3>;

/// Positive if the way from a through b to c turns left.
double turn_of(const glm::dvec2& a, const glm::dvec2& b, const glm::dvec2& c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// In two dimensions, running anticlockwise.
std::vector<glm::dvec2> flattened(std::span<const Vec3> corners) {
    Vec3d normal(0);
    const Vec3d first(corners[0]);
    for (std::size_t i = 1; i + 1 < corners.size(); ++i) {
        normal += glm::cross(Vec3d(corners[i]) - first, Vec3d(corners[i + 1]) - first);
    }
    const Vec3d size = glm::abs(normal);
    const int axis = size.x > std::max(size.y, size.z) ? 0 : size.z > size.y ? 2 : 1;
    const int u = (axis + (normal[axis] < 0 ? 2 : 1)) % 3;
    const int v = 3 - axis - u;
    std::vector<glm::dvec2> points;
    points.reserve(corners.size());
    for (const Vec3& corner : corners) {
        points.emplace_back(corner[u], corner[v]);
    }
    return points;
}

/// By the shorter diagonal, unless that one runs outside.
std::vector<Corners> split_quad(std::span<const Vec3> corners) {
    const std::vector<glm::dvec2> p = flattened(corners);
    const bool fits_02 = turn_of(p[0], p[1], p[2]) >= 0 && turn_of(p[0], p[2], p[3]) >= 0;
    const bool fits_13 = turn_of(p[0], p[1], p[3]) >= 0 && turn_of(p[1], p[2], p[3]) >= 0;
    const Vec3 d02 = corners[2] - corners[0];
    const Vec3 d13 = corners[3] - corners[1];
    const bool is_02_shorter = glm::dot(d02, d02) < glm::dot(d13, d13);
    if (fits_02 == fits_13 ? is_02_shorter : fits_02) {
        return {{0, 1, 2}, {0, 2, 3}};
    }
    return {{0, 1, 3}, {1, 2, 3}};
}

class EarClipper {
public:
    explicit EarClipper(std::span<const Vec3> corners)
        : points_(flattened(corners)), next_(corners.size()), left_(corners.size()) {
        const auto count = static_cast<std::uint32_t>(corners.size());
        for (std::uint32_t i = 0; i < count; ++i) {
            next_[i] = (i + 1) % count;
            if (turn_of(points_[(i + count - 1) % count], points_[i], points_[next_[i]]) <= 0) {
                dents_.push_back(i);
            }
        }
    }

    std::vector<Corners> clip() {
        // Preferred are the ears whose first edge runs anticlockwise round the origin.
        clip_while([&](const Corners& ear) {
            return turn_of({0, 0}, points_[ear[0]], points_[ear[1]]) >= 0 && is_ear(ear);
        });
        clip_while([&](const Corners& ear) { return is_ear(ear); });
        clip_while([](const Corners& /*ear*/) { return true; });
        triangles_.push_back(ear_after(start_));
        return std::move(triangles_);
    }

private:
    [[nodiscard]] Corners ear_after(std::uint32_t first) const {
        return {first, next_[first], next_[next_[first]]};
    }

    /// Goes round until a triangle is left, or a whole lap has found nothing to cut.
    template <class Test>
    void clip_while(const Test& may_cut) {
        std::size_t misses = 0;
        while (left_ > 3 && misses < left_) {
            const Corners ear = ear_after(start_);
            if (!may_cut(ear)) {
                start_ = ear[1];
                ++misses;
                continue;
            }
            triangles_.push_back(ear);
            next_[start_] = ear[2];
            std::erase(dents_, ear[1]);
            --left_;
            misses = 0;
        }
    }

    [[nodiscard]] bool is_ear(const Corners& ear) const {
        const glm::dvec2& a = points_[ear[0]];
        const glm::dvec2& b = points_[ear[1]];
        const glm::dvec2& c = points_[ear[2]];
        if (const double turn = turn_of(a, b, c); turn <= 0) {
            return turn == 0;
        }
        // A face with a hole comes back to the same places, along the cut that leads to the hole.
        return std::none_of(dents_.begin(), dents_.end(), [&](std::uint32_t dent) {
            const glm::dvec2& p = points_[dent];
            return p != a && p != b && p != c && turn_of(a, b, p) >= 0 && turn_of(b, c, p) >= 0 &&
                   turn_of(c, a, p) >= 0;
        });
    }

    std::vector<glm::dvec2> points_;
    std::vector<std::uint32_t> next_;   ///< The ring of the corners that are left.
    std::vector<std::uint32_t> dents_;  ///< If any corner is in an ear, one of these is.
    std::size_t left_;
    std::uint32_t start_ = 0;
    std::vector<Corners> triangles_;
};

}  // namespace

std::vector<Corners> triangulate(std::span<const Vec3> corners) {
    KARST_ASSERT(corners.size() >= 3);
    if (corners.size() == 3) {
        return {{0, 1, 2}};
    }
    return corners.size() == 4 ? split_quad(corners) : EarClipper(corners).clip();
}

}  // namespace karst::formats
