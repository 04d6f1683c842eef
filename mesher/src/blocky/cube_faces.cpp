#include "mesher/src/blocky/cube_faces.hpp"

#include <bit>

#include "core/src/scratch.hpp"
#include "core/src/voxel_range.hpp"
#include "mesher/src/blocky/face_masks.hpp"

namespace karst::mesher {
namespace {

/// From the 3 x 3 blocks in front of a face, with bit u + 3v for each that is opaque.
constexpr std::array<Occlusion, 512> occlusions = [] {
    std::array<Occlusion, 512> table{};
    for (int around = 0; around < 512; ++around) {
        for (int corner = 0; corner < 4; ++corner) {
            const int u = corner % 2 * 2;
            const int v = corner / 2 * 2;
            const int sides = (around >> (u + 3) & 1) + (around >> (1 + 3 * v) & 1);
            const int level = sides == 2 ? 3 : sides + (around >> (u + 3 * v) & 1);
            table[around] = static_cast<Occlusion>(table[around] | level << 2 * corner);
        }
    }
    return table;
}();

template <int Axis>
Occlusion occlusion_behind(const RowMasks& opaque, const Vec3i& front) {
    const auto [x, y, z] = std::array{front.x, front.y, front.z};
    std::uint64_t around = 0;
    for (int v = 0; v < 3; ++v) {
        if constexpr (Axis == 0) {
            const auto& rows = opaque[y - 1 + v];
            around |= ((rows[z - 1] >> x & 1U) | (rows[z] >> x & 1U) << 1U |
                       (rows[z + 1] >> x & 1U) << 2U)
                      << 3 * v;
        } else {
            around |= ((Axis == 1 ? opaque[y][z - 1 + v] : opaque[y - 1 + v][z]) >> (x - 1) & 7U)
                      << 3 * v;
        }
    }
    return occlusions[around];
}

/// Takes rectangles off the faces of one side until none is left.
template <int Side>
class SideMesher {
public:
    SideMesher(const VoxelBuffer& voxels, const TypeMasks& masks, FaceMasks& found)
        : voxels_(voxels), masks_(masks), found_(found), faces_(found.faces) {}

    void add(int lod, bool merges, std::vector<Quad>& quads) {
        const std::uint16_t* const types = voxels_.type.array().data();
        if (!voxels_.color.is_uniform()) {
            keep_colors_apart();
        }
        for (int y = 1; y < voxels_.size().y - 1; ++y) {
            for (std::uint64_t rows = found_.rows[y]; rows != 0;) {
                const int z = std::countr_zero(rows);
                if (faces_[y][z] != 0) {
                    const Vec3i first(std::countr_zero(faces_[y][z]), y, z);
                    const std::size_t index = voxels_.index(first);
                    const bool is_clear = (masks_.transparent[y][z] >> first.x & 1U) != 0;
                    Quad& quad = quads.emplace_back();
                    quad.block[0] = static_cast<std::int8_t>(first.x - 1);
                    quad.block[1] = static_cast<std::int8_t>(y - 1);
                    quad.block[2] = static_cast<std::int8_t>(z - 1);
                    quad.side = Side;
                    quad.occlusion =
                        is_clear ? 0
                                 : occlusion_behind<axis>(masks_.opaque, first + outwards(Side));
                    quad.lod = static_cast<std::uint8_t>(lod);
                    quad.type = types[index];
                    quad.color = voxels_.color[index];
                    faces_[y][z] &= faces_[y][z] - 1;
                    if (merges) {
                        grow(first, quad);
                    }
                }
                // Without a branch, since nobody can predict when a row ends.
                rows ^= std::uint64_t{faces_[y][z] == 0} << z;
            }
        }
    }

private:
    static constexpr int axis = Side / 2;
    static constexpr std::array<int, 2> axes{u_axis[axis], v_axis[axis]};

    /// The faces of a row that the next ones along u (0) or v (1) can be joined to.
    template <int Direction>
    [[nodiscard]] std::uint64_t joinable(int y, int z) const {
        constexpr Vec3i step = outwards(2 * axes[Direction] + 1);
        const RowMasks& is_even = found_.is_even[Direction];
        return (faces_[y + step.y][z + step.z] & is_even[y + step.y][z + step.z]) >> step.x &
               is_even[y][z] & masks_.same_as_next[axes[Direction]][y][z];
    }

    /// A face beside one of another colour counts as uneven towards it.
    void keep_colors_apart() {
        for (const Vec3i& voxel : VoxelRange{Vec3i(1), voxels_.size() - 2}) {
            for (int direction = 0;
                 direction < 2 && (faces_[voxel.y][voxel.z] >> voxel.x & 1U) != 0; ++direction) {
                const Vec3i next = voxel + outwards(2 * axes[direction] + 1);
                if (voxels_.color[voxels_.index(voxel)] != voxels_.color[voxels_.index(next)]) {
                    found_.is_even[direction][voxel.y][voxel.z] &= ~(std::uint64_t{1} << voxel.x);
                }
            }
        }
    }

    /// Where u runs along the rows, a rectangle is some bits of several rows.
    void grow(Vec3i at, Quad& quad) requires(axis != 0) {
        const int width = 1 + std::countr_one(joinable<0>(at.y, at.z) >> at.x);
        const std::uint64_t bits = ((std::uint64_t{1} << width) - 1) << at.x;
        faces_[at.y][at.z] &= ~bits;
        int height = 1;
        for (; (joinable<1>(at.y, at.z) & bits) == bits; ++height) {
            ++at[axes[1]];
            faces_[at.y][at.z] ^= bits;
        }
        quad.width = static_cast<std::uint8_t>(width);
        quad.height = static_cast<std::uint8_t>(height);
    }

    /// Otherwise it is one bit of a square of rows.
    void grow(Vec3i at, Quad& quad) requires(axis == 0) {
        const std::uint64_t bit = std::uint64_t{1} << at.x;
        std::uint64_t rises = joinable<1>(at.y, at.z) & bit;
        int last = at.z;
        while ((joinable<0>(at.y, last) & bit) != 0) {
            faces_[at.y][++last] ^= bit;
            rises &= joinable<1>(at.y, last);
        }
        int top = at.y;
        while (rises != 0) {
            ++top;
            for (int z = at.z; z <= last; ++z) {
                faces_[top][z] ^= bit;
                rises &= joinable<1>(top, z);
            }
        }
        quad.width = static_cast<std::uint8_t>(last - at.z + 1);
        quad.height = static_cast<std::uint8_t>(top - at.y + 1);
    }

    const VoxelBuffer& voxels_;
    const TypeMasks& masks_;
    FaceMasks& found_;
    RowMasks& faces_;
};

}  // namespace

Occlusion occlusion_at(const RowMasks& opaque, const Vec3i& voxel, int side) {
    constexpr std::array by_axis{occlusion_behind<0>, occlusion_behind<1>, occlusion_behind<2>};
    return by_axis[side / 2](opaque, voxel + outwards(side));
}

void add_cube_faces(const BlockyChunk& chunk, const VoxelBuffer& voxels, const TypeMasks& masks,
                    std::vector<Quad>& quads) {
    const Scratch<FaceMasks> found;
    const auto add_sides = [&]<int... Sides>(std::integer_sequence<int, Sides...> /*sides*/) {
        ((found->find(masks, chunk.size, Sides, chunk.seams.has(outwards(Sides)), chunk.simd),
          SideMesher<Sides>(voxels, masks, *found).add(chunk.key.lod, chunk.merge_faces, quads)),
         ...);
    };
    add_sides(std::make_integer_sequence<int, no_side>());
}

}  // namespace karst::mesher
