// Which tiles a mesh needs, and which point of the mesh each of their texels stands for.
#pragma once

#include <vector>

#include "mesher/src/detail/tile_frame.hpp"

namespace karst::mesher {

/// A point of the mesh, and its interpolated normal. The position is in bricks.
struct MeshPoint {
    Vec3 position{0};
    Vec3 normal{0};
};

/// The texels that a lookup on the mesh can read. The others are left out, and cost no samples.
struct TilePlan {
    struct Brick {
        Vec3i index{0};
        unsigned directions = 0;  ///< A bit for each that has a tile.
        std::size_t first_tile = 0;
        std::size_t end_tile = 0;
    };

    struct Tile {
        int direction = 0;
        std::size_t first_texel = 0;  ///< In `points` and `places`.
        std::size_t end_texel = 0;
    };

    int bricks_per_side = 0;
    int tile_size = 0;
    std::vector<Brick> bricks;
    std::vector<Tile> tiles;
    std::vector<MeshPoint> points;
    std::vector<glm::vec<2, std::uint8_t>> places;  ///< Of each point's texel, in its tile.
};

/// Replaces all of `plan` but its two sizes. `brick_size` is in voxels.
void plan_tiles(const Mesh& mesh, float brick_size, TilePlan& plan);

}  // namespace karst::mesher
