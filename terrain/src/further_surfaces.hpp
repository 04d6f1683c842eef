// The meshes of a world's further surfaces, such as seas, in one chunk.
#pragma once

#include <bitset>

#include "karst/mesher/smooth_mesher.hpp"
#include "world/src/world_state.hpp"

namespace karst::terrain {

/// Which cells of a chunk are not wholly inside the ground.
class OpenCells {
public:
    /// From the voxels that the chunk's ground was meshed from. `library` is null in a smooth
    /// world.
    OpenCells(const SmoothChunk& chunk, const BlockLibrary* library,
              std::span<const BlockRequest> requests, std::span<const VoxelBuffer> blocks);

    [[nodiscard]] bool none() const { return open_.none(); }

    /// Whether any cell that holds a part of the box is open. The box is from the chunk's origin.
    [[nodiscard]] bool any_in(const Box& box) const;

private:
    static constexpr int side = 32;

    [[nodiscard]] static std::size_t index_of(const Vec3i& cell);
    void open_round_air(const BlockRequest& request, const VoxelBuffer& voxels);
    void open_clear_blocks(const BlockLibrary& library, const BlockRequest& request,
                           const VoxelBuffer& voxels);

    Vec3i origin_;
    int lod_;
    VoxelRange cells_;
    std::bitset<static_cast<std::size_t>(side) * side * side> open_;
};

/// What can be seen in a chunk of one of Look::surfaces. `simplify` is as in MeshSettings.
[[nodiscard]] Result<Mesh> mesh_further_surface(const world::WorldState& world, std::size_t layer,
                                                SmoothChunk chunk, const OpenCells& open,
                                                float simplify);

}  // namespace karst::terrain
