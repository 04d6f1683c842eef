#include "mesher/src/blocky/face_masks.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "mesher/src/blocky/face_masks.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/src/simd_dispatch.hpp"
#include "core/src/voxel_range.hpp"

HWY_BEFORE_NAMESPACE();
namespace karst::mesher::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<std::uint64_t, 8>;
using Rows = hn::Vec<Tag>;

/// Rows from `z` on, with each bit replaced by the one at an offset from it.
HWY_INLINE Rows rows_at(const RowMasks& masks, int y, int z, const Vec3i& offset) {
    const Rows rows = hn::LoadU(Tag(), &masks[y + offset.y][z + offset.z]);
    return offset.x > 0 ? hn::ShiftRight<1>(rows) : offset.x < 0 ? hn::ShiftLeft<1>(rows) : rows;
}

/// The occlusion of a corner, as two planes of bits.
struct Level {
    HWY_INLINE Level(Rows side, Rows other_side, Rows corner)
        : high((side & other_side) | ((side ^ other_side) & corner)),
          low((side & other_side) | (side ^ other_side ^ corner)) {}

    [[nodiscard]] HWY_INLINE Rows differs_from(const Level& other) const {
        return (high ^ other.high) | (low ^ other.low);
    }

    Rows high;
    Rows low;
};

template <int Side>
HWY_INLINE void find_evenness(const TypeMasks& masks, int y, int z, FaceMasks& out) {
    constexpr Vec3i front = outwards(Side);
    constexpr Vec3i u = outwards(2 * u_axis[Side / 2] + 1);
    constexpr Vec3i v = outwards(2 * v_axis[Side / 2] + 1);
    const Rows left = rows_at(masks.opaque, y, z, front - u);
    const Rows right = rows_at(masks.opaque, y, z, front + u);
    const Rows below = rows_at(masks.opaque, y, z, front - v);
    const Rows above = rows_at(masks.opaque, y, z, front + v);
    const Level a(left, below, rows_at(masks.opaque, y, z, front - u - v));
    const Level b(right, below, rows_at(masks.opaque, y, z, front + u - v));
    const Level c(left, above, rows_at(masks.opaque, y, z, front - u + v));
    const Level d(right, above, rows_at(masks.opaque, y, z, front + u + v));
    const Rows unshaded = hn::LoadU(Tag(), &masks.transparent[y][z]);
    hn::StoreU(hn::Not(a.differs_from(b) | c.differs_from(d)) | unshaded, Tag(),
               &out.is_even[0][y][z]);
    hn::StoreU(hn::Not(a.differs_from(c) | b.differs_from(d)) | unshaded, Tag(),
               &out.is_even[1][y][z]);
}

/// `wanted` has the blocks whose faces count.
template <int Side>
void find_side(const TypeMasks& masks, int size, const VoxelRange& wanted, FaceMasks& out) {
    constexpr Vec3i front = outwards(Side);
    constexpr Vec3i lower_of_pair = Side % 2 == 0 ? front : Vec3i(0);
    const Tag tag;
    std::array<std::uint64_t, max_chunk_size + 1> columns{};
    std::fill(columns.begin() + wanted.first.z, columns.begin() + wanted.last.z + 1,
              (std::uint64_t{2} << wanted.last.x) - (std::uint64_t{1} << wanted.first.x));
    for (int y = 1; y <= size + 1; ++y) {
        out.rows[y] = 0;
        if (y < wanted.first.y || y > wanted.last.y) {
            out.faces[y] = {};
            continue;
        }
        for (int z = 1; z <= max_chunk_size; z += static_cast<int>(hn::Lanes(tag))) {
            const Rows hidden = rows_at(masks.opaque, y, z, front) |
                                (hn::LoadU(tag, &masks.transparent[y][z]) &
                                 rows_at(masks.same_as_next[Side / 2], y, z, lower_of_pair));
            const Rows faces = hn::AndNot(
                hidden, hn::LoadU(tag, &masks.cubes[y][z]) & hn::LoadU(tag, &columns[z]));
            hn::StoreU(faces, tag, &out.faces[y][z]);
            std::array<std::uint8_t, 8> occupied{};
            hn::StoreMaskBits(tag, faces != hn::Zero(tag), occupied.data());
            out.rows[y] |= std::uint64_t{occupied[0]} << z;
        }
        for (int z = 1; z <= max_chunk_size && out.rows[y] != 0;
             z += static_cast<int>(hn::Lanes(tag))) {
            find_evenness<Side>(masks, y, z, out);
        }
    }
}

void find_faces(const TypeMasks& masks, int size, int side, const VoxelRange& wanted,
                FaceMasks& out) {
    constexpr std::array by_side{find_side<0>, find_side<1>, find_side<2>,
                                 find_side<3>, find_side<4>, find_side<5>};
    by_side[side](masks, size, wanted, out);
}

}  // namespace
}  // namespace karst::mesher::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace karst::mesher {

void FaceMasks::find(const TypeMasks& masks, int size, int side, bool is_seam, SimdLevel simd) {
    VoxelRange wanted{Vec3i(1), Vec3i(size)};
    (side % 2 == 0 ? wanted.first : wanted.last) -= is_seam ? outwards(side) : Vec3i(0);
    KARST_SIMD_SELECT(simd, find_faces)(masks, size, side, wanted, *this);
}

}  // namespace karst::mesher
#endif
