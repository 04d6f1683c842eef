// A world's distances and materials at any point, with the edits of one LOD.
#pragma once

#include <unordered_map>

#include "world/src/world_state.hpp"

namespace karst::world {

/// The generator and the modifiers are exact everywhere. Edits exist only on a lattice, so round
/// them the voxels of that LOD are interpolated. No block of a finer LOD is read.
///
/// It keeps the blocks that it last used, so ask for points that lie near each other together.
/// One thread at a time may use it.
class LodField {
public:
    /// All points will lie in `reach`. `world` must outlive it.
    LodField(const WorldState& world, int lod, const Box& reach);

    /// For Vec3 and Vec3d.
    template <class Point>
    [[nodiscard]] Result<> sample(std::span<const Point> points, VoxelBuffer& out);

private:
    /// A stored block's voxels and the next layer on each axis, with and without the edits.
    struct EditedCube {
        VoxelBuffer edited;
        VoxelBuffer unedited;
    };

    /// Null if it has no edits. It is valid until the next call.
    [[nodiscard]] Result<const EditedCube*> cube_at(const Vec3i& index);

    const WorldState& world_;
    int lod_;
    std::optional<WorldState> unedited_;  ///< None if no edit is in reach.
    std::unordered_map<ChunkKey, std::unique_ptr<EditedCube>> cubes_;
    std::size_t edited_cubes_ = 0;
};

}  // namespace karst::world
