// A stamp at each point of a set.
#pragma once

#include <optional>

#include "core/src/recent_cache.hpp"
#include "graph/src/points/stage.hpp"
#include "graph/src/routines/stamp_body.hpp"

namespace karst::graph {

/// Space is cut into tiles. A tile's points are made when a voxel near it is first asked for, and
/// kept for a while. A batch looks only at the tiles within reach, so its cost does not depend on
/// how many stamps there are elsewhere, and the points may go on for ever.
class PointStamps final : public Routine {
public:
    struct Settings {
        bool is_flat = true;   ///< For heights: a stamp reaches any y, and the batch's y is 0.
        float radius = 1;      ///< How far a stamp of scale 1 reaches.
        float max_scale = 1;   ///< No stamp reaches further from its home than this many radii.
        float lod_cutoff = 0;  ///< They are left out where the radius is fewer cells than this.
    };

    /// `at_points` gives a point's priority, and then what to add to its y.
    PointStamps(StampBody body, points::Stage points, Program at_points, const Settings& settings);

    /// About the most points that one tile takes.
    [[nodiscard]] double points_per_tile() const { return points_.expected_count(tile_width_); }

    [[nodiscard]] std::size_t result_count() const override { return body_.result_count(); }
    void compute(const RoutineBatch& batch) const override;
    void bound(const RoutineBoxes& boxes) const override;
    [[nodiscard]] std::uint64_t hash(const ResourceHash& hash_resource) const override;

private:
    struct Site {
        Box reach;
        float priority = 0;
        points::Point point;
    };

    struct Tile {
        std::vector<Box> reaches;  ///< Of the sites, side by side for searching.
        std::vector<Site> sites;
    };

    /// Sites in the order in which they apply, and the tiles that hold them.
    struct Nearby {
        std::vector<std::shared_ptr<const Tile>> tiles;
        std::vector<const Site*> sites;
    };

    /// Where the homes of the stamps that touch a box may be.
    [[nodiscard]] Box homes_near(const Box& box) const;
    [[nodiscard]] bool is_small(const Box& box) const;
    [[nodiscard]] Nearby find(const Box& box) const;
    [[nodiscard]] std::shared_ptr<const Tile> tile_at(const Vec3i& index) const;
    [[nodiscard]] Tile make_tile(const Vec3i& index) const;
    void bound_some(const RoutineBoxes& boxes, std::size_t first, std::size_t end) const;

    StampBody body_;
    points::Stage points_;
    Program at_points_;
    Settings settings_;
    double margin_;
    double tile_width_;
    mutable RecentCache<std::array<int, 3>, Tile> tiles_;
};

}  // namespace karst::graph
