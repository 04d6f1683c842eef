// Normals and materials finer than a chunk's triangles, so that distant ground keeps its relief.
// docs/meshes.md gives the format, and the lookup in GLSL.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "karst/core/mesh.hpp"
#include "karst/core/result.hpp"
#include "karst/core/voxel_buffer.hpp"
#include "karst/mesher/smooth_mesher.hpp"

namespace karst {

/// A plain 2D texture of 8-bit unsigned normalised channels, not sRGB, without mipmaps. Row 0
/// comes first. A row is a multiple of 4 bytes, and has no padding.
struct DetailImage {
    int width = 0;
    int height = 0;
    int channels = 0;  ///< 2 or 4.
    std::vector<std::uint8_t> bytes;

    [[nodiscard]] bool empty() const { return bytes.empty(); }

    friend bool operator==(const DetailImage&, const DetailImage&) = default;
};

/// The true ground at a point of a mesh.
struct DetailSample {
    Vec3 normal{0};           ///< Of length 1.
    MaterialBlend materials;  ///< A slot of weight 0 may hold any material.
};

/// A chunk is cut into bricks of 2 x 2 x 2 cells. A brick that the mesh passes through has a tile,
/// a small square picture, for each direction that its ground is seen from. Directions 0 to 5 are
/// -x, +x, -y, +y, -z and +z. A point's position and normal find its texels, so the mesh needs no
/// texture coordinates.
struct DetailTexture {
    static constexpr int cells_per_brick = 2;
    /// A normal's two channels run from minus this to plus this.
    static constexpr float normal_range = 1.5F;

    float brick_size = 0;     ///< In voxels.
    int bricks_per_side = 0;  ///< Of the chunk.
    /// Texels along a tile's side. The centres of the outer ones lie on the faces of the brick.
    int tile_size = 0;

    /// RGBA, not filtered. Brick x,y,z is the texel at x + z * bricks_per_side, y. Its first tile
    /// is r + 256 g. Bit d of b says that it has a tile for direction d; they follow in that order.
    DetailImage bricks;
    /// RG, filtered. The tiles, row by row, each normal in stereographic form about the direction.
    DetailImage normals;
    /// RGBA, not filtered; empty if the mesh has no materials. Two texels for each tile, in rows of
    /// as many tiles as `normals` has: its four materials, then its tile of `weights` as r + 256 g.
    DetailImage materials;
    /// RGBA, filtered; empty if `materials` is. Tiles, row by row, of those materials' weights.
    DetailImage weights;

    [[nodiscard]] std::size_t byte_size() const {
        return bricks.bytes.size() + normals.bytes.size() + materials.bytes.size() +
               weights.bytes.size();
    }

    /// The reference for shaders. It takes a point of the mesh, from the chunk's origin, and the
    /// interpolated normal there. Away from the mesh there is nothing: use the vertices' values.
    [[nodiscard]] std::optional<DetailSample> look_up(const Vec3& position,
                                                      const Vec3& normal) const;

    friend bool operator==(const DetailTexture&, const DetailTexture&) = default;
};

/// Writes the voxel at each point of the world to the same index of `out`, which arrives as air.
/// It is given thousands of points at a time. An error ends the bake.
using FieldSampler = std::function<Result<>(std::span<const Vec3> points, VoxelBuffer& out)>;

/// The detail for a chunk's smooth mesh, simplified or not; it also fits the packed form of that
/// mesh. `texels_per_cell` is 1, 2, 4 or 8. It has materials if `chunk.materials`. Thread-safe.
///
/// Where floats are too coarse for points of the world, give `chunk.key` the index 0,0,0. The field
/// is then asked for points from the chunk's origin, and can add that in doubles.
[[nodiscard]] Result<DetailTexture> bake_detail_texture(const Mesh& mesh, const SmoothChunk& chunk,
                                                        int texels_per_cell,
                                                        const FieldSampler& field);

}  // namespace karst
