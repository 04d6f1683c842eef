// How high transparent cubes are filled.
//
// A cube at the top of a sea is *lowered* if the sea ends within it: because the liquid's model
// stops short of the top, or because a coarse block reaches above the sea's last voxel.
#pragma once

#include "karst/mesher/blocky_mesher.hpp"
#include "mesher/src/blocky/type_masks.hpp"

namespace karst::mesher {

/// For the voxels of one buffer.
class Levels {
public:
    /// All are full.
    void reset(int lod);

    /// For a chunk's own buffer, but for its top layer.
    [[nodiscard]] Result<> find(const BlockyChunk& chunk, const BlockRequest& request,
                                const VoxelBuffer& voxels, const TypeMasks& masks,
                                const BlockTable& table);

    /// For the finer layers at a seam. `coarse` is the chunk's own buffer.
    [[nodiscard]] Result<> find_at_seam(const BlockyChunk& chunk, const BlockRequest& request,
                                        const VoxelBuffer& fine, const VoxelBuffer& coarse,
                                        const BlockTable& table);

    /// In voxels above the block's floor.
    [[nodiscard]] float operator[](std::size_t index) const {
        return lowered_.empty() ? full_ : heights_[index];
    }
    [[nodiscard]] float full() const { return full_; }
    [[nodiscard]] bool is_lowered(std::size_t index) const { return (*this)[index] < full_; }

    /// Places in the buffer, in its order.
    [[nodiscard]] std::span<const Vec3i> lowered() const { return lowered_; }

private:
    void consider(const Vec3i& position, std::uint16_t type, std::uint16_t above,
                  const BlockEntry& entry);
    [[nodiscard]] Result<> measure(const BlockyChunk& chunk, const BlockRequest& request,
                                   const VoxelBuffer& voxels, const BlockTable& table);

    int lod_ = 0;
    float full_ = 1;
    std::vector<SurfaceBlock> surface_;
    std::vector<Vec3i> lowered_;
    std::vector<float> heights_;  ///< Valid only if any is lowered.
};

}  // namespace karst::mesher
