// A seam is closed one fine face at a time. Three blocks meet there: the coarse one, the fine one
// beyond the border, and the fine one that the finer chunk takes to be in the coarse one's place.
// The coarse block shows what the one beyond does not cover. The one beyond shows what the coarse
// block does not cover, less what its own chunk has drawn. A block covers a face from its floor up
// to some height, so each of those is one range of heights.
#include "mesher/src/blocky/seam_faces.hpp"

#include "core/src/voxel_range.hpp"

namespace karst::mesher {
namespace {

/// A block, as far as it reaches one fine face.
struct SeamBlock {
    std::uint16_t type = 0;
    bool is_opaque = false;
    bool is_transparent = false;
    float height = 0;  ///< Above the face's lower edge; 0 if it is no cube.

    /// How much of another's face it hides.
    [[nodiscard]] float cover_of(const SeamBlock& other) const {
        return is_opaque || (is_transparent && type == other.type) ? height : 0;
    }
};

SeamBlock seam_block(std::uint16_t type, const BlockTable& table, int lod, float height) {
    const BlockEntry& entry = table[type];
    const bool is_cube = entry.form_at(lod) == Form::cube;
    return {type, entry.opacity == Opacity::opaque, entry.opacity == Opacity::transparent,
            is_cube ? height : 0};
}

}  // namespace

void add_seam_faces(const LevelledVoxels& coarse, const LevelledVoxels& fine,
                    const BlockTable& table, int side, CubeFaces& faces) {
    const auto& coarse_types = coarse.voxels.type;
    const auto& fine_types = fine.voxels.type;
    if (coarse_types.is_uniform() && fine_types.is_uniform() && coarse_types[0] == fine_types[0] &&
        (fine_types[0] == 0 || table[fine_types[0]].hides_at(0))) {
        return;
    }
    const int axis = side / 2;
    const float full = fine.levels.full();
    // At a level seam, the lower block reaches the border only if it is full, and the upper always.
    const auto reach_of = [&](const Levels& levels, std::size_t index, bool is_lower, float floor) {
        if (axis == 1) {
            return is_lower && levels.is_lowered(index) ? 0 : full;
        }
        return std::clamp(levels[index] - floor, 0.0F, full);
    };
    const auto add = [&](const Vec3i& block, int facing, const VoxelBuffer& from, std::size_t index,
                         float bottom, float top) {
        if (bottom == 0 && top == full) {
            faces.quads.push_back(face_of(block, facing, fine.lod, from, index));
        } else if (bottom < top) {
            faces.add_cut(face_of(block, facing, fine.lod, from, index), bottom, top);
        }
    };
    VoxelRange inner = VoxelRange::of_size(Vec3i(2 * (coarse.voxels.size().x - 2)));
    inner.first[axis] = inner.last[axis] = 1 - side % 2;
    for (const Vec3i& voxel : inner) {
        Vec3i block = voxel;
        block[axis] = side % 2 * (2 * coarse.voxels.size().x - 5);
        const std::size_t own_index = coarse.voxels.index(block / 2 + 1);
        const std::size_t beyond_index = fine.voxels.index(voxel + outwards(side));
        if (coarse_types[own_index] == 0 && fine_types[beyond_index] == 0) {
            continue;
        }
        const std::size_t assumed_index = fine.voxels.index(voxel);
        const SeamBlock own =
            seam_block(coarse_types[own_index], table, coarse.lod,
                       reach_of(coarse.levels, own_index, side == 3, block.y % 2 == 0 ? 0 : full));
        const SeamBlock beyond = seam_block(fine_types[beyond_index], table, fine.lod,
                                            reach_of(fine.levels, beyond_index, side == 2, 0));
        const SeamBlock assumed = seam_block(fine_types[assumed_index], table, fine.lod,
                                             reach_of(fine.levels, assumed_index, false, 0));
        const float left_undrawn = std::min(beyond.height, assumed.cover_of(beyond));
        // The finer chunk draws its face even if the coarse block buries it. One that faces it
        // keeps the surface closed.
        const bool buries_a_face = own.is_opaque && left_undrawn < beyond.height;
        add(block, side, coarse.voxels, own_index, buries_a_face ? 0 : beyond.cover_of(own),
            own.height);
        add(block + outwards(side), side ^ 1, fine.voxels, beyond_index, own.cover_of(beyond),
            left_undrawn);
    }
}

}  // namespace karst::mesher
