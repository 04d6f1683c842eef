// A Recast and Detour navigation mesh that follows a terrain.
#pragma once

#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "karst/terrain/update.hpp"

class dtNavMesh;

namespace karst {

/// Lengths are in voxels. Y is up everywhere, so it does not serve planets.
struct NavSettings {
    float agent_radius = 0.5F;
    float agent_height = 2;
    float max_climb = 1;
    float max_slope_degrees = 50;
    float cell_size = 0.5F;  ///< Heights are measured in halves of it.
    int tile_cells = 64;     ///< Cells along the side of a tile, from 8 to 512.
    /// Detour keeps floats, so its positions are from this voxel. In a world that uses doubles, put
    /// it near where the agents walk.
    Vec3i origin{0};
};

struct NavPath {
    std::vector<Vec3d> corners;  ///< From the start on; none if no ground is near either end.
    bool is_complete = false;    ///< If not, it ends as near to the goal as it can.
};

/// Feed it Update::collision. One thread at a time may use it; it need not be the terrain's.
class NavMesh {
public:
    static constexpr int max_tiles = 4096;

    [[nodiscard]] static Result<NavMesh> create(const NavSettings& settings = {});

    NavMesh(NavMesh&& other) noexcept;
    NavMesh& operator=(NavMesh&& other) noexcept;
    ~NavMesh();

    /// Keeps the meshes, and marks the tiles that they reach as out of date.
    void apply(std::span<const ChangeGroup> groups);

    /// Builds up to so many of those tiles, and returns how many it did. A tile that fails is left
    /// out until its ground changes again. It also fails, once, if apply() has left out chunks that
    /// are too far from NavSettings::origin.
    Result<std::size_t> rebuild(std::size_t max_count = std::numeric_limits<std::size_t>::max());

    /// Between the walkable points nearest to these, within twice the agent's height.
    [[nodiscard]] NavPath find_path(const Vec3d& from, const Vec3d& to) const;

    /// For the host's own queries and crowds. Its tiles change in rebuild(), and its positions are
    /// from NavSettings::origin.
    [[nodiscard]] dtNavMesh& detour() const;

private:
    struct Parts;
    explicit NavMesh(std::unique_ptr<Parts> parts);

    std::unique_ptr<Parts> parts_;
};

}  // namespace karst
