#include "mesher/src/blocky/lowered_faces.hpp"

#include <glm/common.hpp>

namespace karst::mesher {
namespace {

class LoweredMesher {
public:
    LoweredMesher(const BlockyChunk& chunk, const VoxelBuffer& voxels, const Levels& levels,
                  TypeMasks& masks, CubeFaces& faces)
        : chunk_(chunk), voxels_(voxels), levels_(levels), masks_(masks), faces_(faces) {}

    void add(const Vec3i& voxel) {
        if (is_inside(voxel)) {
            add_top(voxel);
            add_side(voxel, bottom_side);
        }
        for (const int side : {0, 1, 4, 5}) {
            if (is_inside(voxel)) {
                add_side(voxel, side);
            }
            // The masks hide the whole side of a full neighbour of the same type.
            const Vec3i next = voxel + outwards(side);
            if (is_inside(next) && type_at(next) == type_at(voxel) &&
                !levels_.is_lowered(voxels_.index(next))) {
                add_side(next, side ^ 1);
            }
        }
    }

private:
    static constexpr int bottom_side = 2;
    static constexpr int top_side = 3;

    [[nodiscard]] static bool has(const RowMasks& mask, const Vec3i& voxel) {
        return (mask[voxel.y][voxel.z] >> voxel.x & 1U) != 0;
    }
    [[nodiscard]] bool is_inside(const Vec3i& voxel) const {
        return voxel == glm::clamp(voxel, 1, chunk_.size);
    }
    [[nodiscard]] std::uint16_t type_at(const Vec3i& voxel) const {
        return voxels_.type[voxels_.index(voxel)];
    }

    void add_side(const Vec3i& voxel, int side) {
        const Vec3i front = voxel + outwards(side);
        const bool is_same = type_at(front) == type_at(voxel);
        if (has(masks_.opaque, front) || (is_same && side == bottom_side) ||
            (!is_inside(front) && chunk_.seams.has(outwards(side)))) {
            return;
        }
        const std::size_t index = voxels_.index(voxel);
        const float covered = is_same ? levels_[voxels_.index(front)] : 0;
        if (covered < levels_[index]) {
            faces_.add_cut(face_of(voxel - 1, side, chunk_.key.lod, voxels_, index), covered,
                           levels_[index]);
        }
    }

    /// Grows a rectangle along x and then z. A cube that has left the mask has its top already.
    void add_top(const Vec3i& first) {
        if (!has(masks_.cubes, first)) {
            return;
        }
        const std::size_t index = voxels_.index(first);
        Quad quad = face_of(first - 1, top_side, chunk_.key.lod, voxels_, index);
        const auto joins = [&](int x, int z) {
            const Vec3i voxel = first + Vec3i(x, 0, z);
            const std::size_t other = voxels_.index(voxel);
            return chunk_.merge_faces && is_inside(voxel) && has(masks_.cubes, voxel) &&
                   voxels_.type[other] == quad.type && voxels_.color[other] == quad.color &&
                   levels_[other] == levels_[index];
        };
        const auto row_joins = [&](int z) {
            int x = 0;
            while (x < quad.width && joins(x, z)) {
                ++x;
            }
            return x == quad.width;
        };
        while (joins(quad.width, 0)) {
            ++quad.width;
        }
        while (row_joins(quad.height)) {
            ++quad.height;
        }
        for (int z = first.z; z < first.z + quad.height; ++z) {
            masks_.cubes[first.y][z] &= ~(((std::uint64_t{1} << quad.width) - 1) << first.x);
        }
        faces_.add_cut(quad, 0, levels_[index]);
    }

    const BlockyChunk& chunk_;
    const VoxelBuffer& voxels_;
    const Levels& levels_;
    TypeMasks& masks_;
    CubeFaces& faces_;
};

}  // namespace

void add_lowered_faces(const BlockyChunk& chunk, const VoxelBuffer& voxels, const Levels& levels,
                       TypeMasks& masks, CubeFaces& faces) {
    LoweredMesher mesher(chunk, voxels, levels, masks, faces);
    for (const Vec3i& voxel : levels.lowered()) {
        mesher.add(voxel);
    }
}

}  // namespace karst::mesher
