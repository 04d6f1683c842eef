// Values that depend only on the direction from a planet's centre, worked out once for each.
#pragma once

#include "core/src/recent_cache.hpp"
#include "graph/src/run/program.hpp"
#include "graph/src/tape/routine.hpp"

namespace karst::graph {

/// On flat ground, what does not depend on y is computed once for a column. This does the same on
/// a planet. A cube round it has a square lattice on each face, about as fine as the voxels of the
/// LOD. A program is run at the lattice's points, a tile at a time, and a voxel gets the bilinear
/// blend of the four round its direction. Faces share the points on their edges, so there is no
/// seam. Since a blend lies between its corners, bounds are read off the tiles, and are tight.
///
/// Its position counts from the centre, and it has no other operand.
class SphereMap final : public Routine {
public:
    static constexpr std::size_t value_count = 2;

    /// The program has value_count values, none of a greater magnitude than `limit`. It is given
    /// positions at `radius` from the origin.
    SphereMap(Program values, double radius, float limit);

    [[nodiscard]] std::size_t result_count() const override { return value_count; }
    void compute(const RoutineBatch& batch) const override;
    /// Tight for the first value alone.
    void bound(const RoutineBoxes& boxes) const override;
    [[nodiscard]] std::uint64_t hash(const ResourceHash& hash_resource) const override;

private:
    struct Tile;
    class Lattice;
    /// The LOD, the face, and the tile's two indices on it.
    using TileKey = std::array<int, 4>;

    Program values_;
    double radius_;
    float limit_;
    mutable RecentCache<TileKey, Tile> tiles_;
};

}  // namespace karst::graph
