// A mesh in the making: which edges hold vertices, and how those are joined.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "karst/core/channel_set.hpp"
#include "karst/core/mesh.hpp"
#include "karst/core/voxel_buffer.hpp"
#include "mesher/src/smooth/seam_signs.hpp"
#include "mesher/src/smooth/vertex_kernels.hpp"

namespace karst::mesher {

/// A block of voxels, placed in its chunk.
struct Grid {
    const VoxelBuffer* voxels = nullptr;
    Vec3 origin{0};  ///< Of the first voxel, from the chunk's origin.
    float step = 1;
};

/// The edge of a grid that leaves a voxel upwards along an axis.
struct Crossing {
    std::uint8_t x = 0;
    std::uint8_t y = 0;
    std::uint8_t z = 0;
    std::uint8_t axis : 2 = 0;
    std::uint8_t grid : 6 = 0;

    Crossing() = default;
    Crossing(int grid_index, const Vec3i& voxel, int along)
        : x(static_cast<std::uint8_t>(voxel.x)),
          y(static_cast<std::uint8_t>(voxel.y)),
          z(static_cast<std::uint8_t>(voxel.z)),
          axis(along & 3),
          grid(grid_index & 63) {}
};

/// A loop that is filled with triangles round one more vertex, inside its cell.
struct Fan {
    Vec3 cell_center{0};
    std::size_t first = 0;  ///< In Surface::fan_vertices.
    std::size_t count = 0;
};

/// Vertex i is on crossings[i].
class Surface {
public:
    std::vector<Crossing> crossings;
    std::vector<Fan> fans;
    std::vector<std::uint32_t> fan_vertices;
    SeamSigns seam_signs;

    void clear();

    /// Where the next `count` indices go. Those that commit_indices() does not cover are dropped.
    [[nodiscard]] std::uint32_t* reserve_indices(std::size_t count) {
        if (index_count_ + count > indices_.size()) {
            indices_.resize(2 * (index_count_ + count));
        }
        return indices_.data() + index_count_;
    }
    void commit_indices(const std::uint32_t* end) {
        index_count_ = static_cast<std::size_t>(end - indices_.data());
    }

    /// Computes the vertices, with materials and colours if `channels` has them. The mesh's arrays
    /// have no spare room.
    [[nodiscard]] Mesh finish(std::span<const Grid> grids, ChannelSet channels,
                              const Kernels& kernels);

private:
    void read_edges(std::span<const Grid> grids, std::span<const Crossing> edges);
    void follow_seam_signs(const VoxelBuffer& voxels, std::span<const Crossing> edges);
    void add_vertices(std::span<const Grid> grids, std::span<const Crossing> edges,
                      Mesh& mesh) const;
    template <class T>
    void interpolate(std::span<const Grid> grids, std::span<const Crossing> edges,
                     Channel<T> VoxelBuffer::*channel, std::vector<T>& out) const;
    void add_fan(const Fan& fan, Mesh& mesh) const;

    VertexBatch batch_;
    std::vector<std::uint32_t> indices_;
    std::size_t index_count_ = 0;
};

}  // namespace karst::mesher
