// Splines, and where a point is in relation to them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include <array>
#include <limits>
#include "core/src/box_tree.hpp"

namespace karst::graph {

struct SplinePoint {
    Vec3d place{0};
    double width = 0;
};

/// It passes through each of at least two points.
using Spline = std::vector<SplinePoint>;

/// The point of a spline that a voxel is beside.
struct SplineFoot {
    Vec3d place{0};
    double width = 0;
    Vec3d local{0};  ///< Where the voxel is: to the side, above, and along from the start.
    double distance = 0;
};

/// Each spline is cut into straight pieces. Between two pieces lies the plane that halves their
/// angle, and a voxel's share of the way from one plane to the next says where its foot is. Unlike
/// the nearest point, that does not jump on the inside of a bend.
class SplineSet {
public:
    struct End {
        SplinePoint point;
        Vec3d forward{0};  ///< The normal of the plane.
        double along = 0;
    };

    struct Piece {
        std::uint32_t spline = 0;
        std::array<End, 2> ends;
        bool is_first = false;
        bool is_last = false;
        Box reach;
    };

    /// Each reaches `margin` beyond its width. If they are flat, only x and z count, and the y of
    /// voxels and of reaches is 0.
    SplineSet(std::span<const Spline> splines, double margin, bool is_flat);

    /// The pieces that reach a box, by spline and then along it. False if they are more than
    /// `most`.
    bool find(const Box& box, std::vector<const Piece*>& pieces,
              std::size_t most = std::numeric_limits<std::size_t>::max()) const;

    /// Among pieces of one spline. None if the point is out of their reach.
    [[nodiscard]] std::optional<SplineFoot> foot_of(const Vec3d& point,
                                                    std::span<const Piece* const> pieces) const;

    [[nodiscard]] double margin() const { return margin_; }
    [[nodiscard]] double widest() const { return widest_; }

private:
    void add(const Spline& spline, std::uint32_t number);
    [[nodiscard]] Vec3d flattened(const Vec3d& vector) const;

    double margin_;
    bool is_flat_;
    double widest_ = 0;
    std::vector<Piece> pieces_;
    BoxTree<std::uint32_t> tree_;
};

}  // namespace karst::graph
