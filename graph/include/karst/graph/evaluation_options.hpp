// How a graph is run.
#pragma once

#include "karst/core/simd.hpp"

namespace karst {

/// Each switch turns off one optimisation, to measure it or to rule it out. None changes a true
/// value or a mesh.
struct EvaluationOptions {
    /// Run each operation on up to 1,024 voxels at a time. Off, voxels are computed one by one,
    /// and only `buffer_reuse` of the rest applies.
    bool buffer_processing = true;
    /// Bound every value over a box before computing it. The next three depend on it.
    bool range_analysis = true;
    /// Leave out boxes that are proven to hold no surface.
    bool sdf_clipping = true;
    /// Leave out operations that are proven not to matter in a box.
    bool branch_skipping = true;
    /// Repeat the analysis for each brick of 4 x 4 x 4 voxels.
    bool subdivision = true;
    /// Compute what depends only on x and z once for all the blocks of a column.
    bool xz_caching = true;
    /// Let values share buffers, so that they stay in the processor's cache.
    bool buffer_reuse = true;

    SimdLevel simd = default_simd_level();
};

}  // namespace karst
