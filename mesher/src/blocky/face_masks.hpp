// Which faces of a chunk's cubes can be seen, and which of them may be joined.
#pragma once

#include "mesher/src/blocky/type_masks.hpp"

namespace karst::mesher {

/// For one side of the cubes.
struct FaceMasks {
    /// The row and the layer after the last stay empty, which stops every rectangle.
    RowMasks faces{};
    /// Where there is a face: whether its occlusion stays the same along u, and along v. Two such
    /// faces that touch have the same occlusion, since they share two corners.
    std::array<RowMasks, 2> is_even{};
    /// By y, with bits by z: the rows that have faces.
    std::array<std::uint64_t, max_chunk_size + 2> rows{};

    /// At a seam, the faces on the chunk's border are left out.
    void find(const TypeMasks& masks, int size, int side, bool is_seam, SimdLevel simd);
};

}  // namespace karst::mesher
