// The materials and colours of a mesh's vertices, as numbers that can be interpolated.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <span>

#include "karst/core/mesh.hpp"

namespace karst::mesher {

/// A row for each vertex: the weight of each material that the mesh uses, then the colour.
class PaintTable {
public:
    /// How far a simplified mesh may be off in any column, out of 255.
    static constexpr float tolerance = 16;

    /// A point on the line between two vertices.
    struct Between {
        std::uint32_t from = 0;
        std::uint32_t to = 0;
        float share = 0;  ///< 0 at `from`, and 1 at `to`.
    };

    void build(const Mesh& mesh);

    /// Whether all vertices are alike.
    [[nodiscard]] bool is_plain() const { return width_ == 0; }

    [[nodiscard]] bool are_alike(std::uint32_t a, std::uint32_t b) const {
        return std::equal(row(a), row(a) + width_, row(b));
    }

    /// Whether they differ by no more than the tolerance.
    [[nodiscard]] bool are_close(const Between& a, const Between& b) const;
    [[nodiscard]] bool are_close(std::uint32_t a, std::uint32_t b) const {
        return std::equal(row(a), row(a) + width_, row(b), [](int first, int second) {
            return std::abs(first - second) <= static_cast<int>(tolerance);
        });
    }

    /// Whether a triangle shows a vertex's paint, at the point with these shares of its corners.
    [[nodiscard]] bool is_shown(std::uint32_t vertex, const std::array<std::uint32_t, 3>& corners,
                                const Vec3& shares) const;

private:
    [[nodiscard]] const std::uint8_t* row(std::uint32_t vertex) const {
        return cells_.data() + vertex * width_;
    }

    std::size_t width_ = 0;
    std::vector<std::uint8_t> cells_;
};

}  // namespace karst::mesher
